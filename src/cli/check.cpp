// pfsddp check: the model's mistakes, or else its size.
#include "cli/commands.hpp"
#include "report/size.hpp"

namespace pfsddp::cli {

void run_check(const Options& options, Reply& reply) {
  if (load_model(options, reply)) reply.text = report::size_text(*reply.findings.problem);
}

}  // namespace pfsddp::cli
