// pfsddp check: the model's mistakes, or else its size.
#include "cli/commands.hpp"
#include "report/size.hpp"

namespace pfsddp::cli {

void run_check(const Options& options, Reply& reply) {
  reply.text = report::size_text(*load_model(options, reply).problem);
}

}  // namespace pfsddp::cli
