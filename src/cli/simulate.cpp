// pfsddp simulate: run a saved policy.
#include "app/simulation.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"

namespace pfsddp::cli {

void run_simulate(const Options& options, Reply& reply) {
  catch_interrupts(!options.quiet);
  // The policy is matched with the model as it was trained, before given scenarios add their outcomes.
  std::optional<SavedPolicy> policy;
  app::Model model = load_model(options, reply, policy);
  if (asks_for_scenarios(model.request)) {
    const int told = count(model.warnings);
    reply.findings.problem.reset();  // So that one problem is in memory at a time.
    model = with_scenarios(std::move(model));
    reply.add_model(model, told);
  }

  app::Simulation simulation(model, policy.value(), {options.settings, results_request(options)}, reply);
  ScenarioDisplay display(is_terminal(stderr));
  app::SimulationProgress progress{.on_end = [&] { display.finish(); }, .interrupted = was_interrupted};
  if (!options.quiet)
    progress.on_scenario = [&](int finished, double share) { display.show(finished, share); };
  simulation.run(progress);
  answer_with_result(options, reply);
  simulation.write();
}

}  // namespace pfsddp::cli
