// pfsddp frontier: what accepting more violation would save.
#include "app/frontier.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "report/frontier/table.hpp"
#include "report/wording.hpp"

namespace pfsddp::cli {

void run_frontier(const Options& options, Reply& reply) {
  catch_interrupts(!options.quiet);
  const app::Model model = load_model(options, reply);
  app::FrontierJob job(model, {options.settings, options.method, options.points, options.out}, reply);

  RunsDisplay display;
  FrontierObserver observer{.interrupted = was_interrupted};
  if (!options.quiet) {
    observer.on_start = [&](int run, double price) {
      display.begin(fmt::format(
          "[{}] {}", run,
          price == infinity ? "the least violation" : "violation at a price of " + report::figure(price)));
    };
    observer.on_iteration = [&](const Iteration& iteration) { display.show(iteration); };
  }
  job.trace(observer);
  display.finish();

  if (const std::optional<Frontier>& frontier = reply.findings.frontier) {
    reply.exit = frontier->end == Frontier::End::interrupted ? Exit::interrupted : Exit::finished;
    reply.text = report::frontier_text(*model.problem, *frontier, reply.findings.context.saved);
  } else {
    answer_with_result(options, reply);
  }
  job.write();
}

}  // namespace pfsddp::cli
