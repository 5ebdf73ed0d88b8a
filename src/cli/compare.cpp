#include "cli/commands.hpp"

namespace pfsddp::cli {

void run_compare(const Options& options, Reply& reply) {
  fail(options, reply, Exit::usage, usage_error("this command is not built yet"));
}

}  // namespace pfsddp::cli
