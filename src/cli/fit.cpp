// pfsddp fit: a history becomes a process that a model includes.
#include "app/fit.hpp"

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "report/fit/summary.hpp"

namespace pfsddp::cli {

void run_fit(const Options& options, Reply& reply) {
  const std::string name = options.fit_name.value_or(app::default_fit_name(options.model));
  if (!app::is_fit_name(name)) {
    return reply.fail(Exit::usage,
                      usage_error("--name takes a name that a model can declare, not `" + name + '`',
                                  "use letters, digits and underscores, and no reserved word"));
  }
  const app::FitRequest request{options.model, options.out.value_or(name + "-fit"), name, options.fit};
  reply.text =
      report::fit_summary(fit_and_write(request, reply), name, request.folder, uses_color(options, stdout));
}

}  // namespace pfsddp::cli
