// pfsddp simulate: run a saved policy, or several on the same scenarios.
#include "app/simulation.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"

namespace pfsddp::cli {

void run_simulate(const Options& options, Reply& reply) {
  catch_interrupts(!options.quiet);
  // The policy is matched with the model as it was trained, before given scenarios add their outcomes.
  std::optional<app::FittedPolicy> policy;
  app::Model model = load_model(options, reply, policy);
  std::vector<app::FittedPolicy> rivals;
  rivals.reserve(options.rivals.size());
  for (const std::filesystem::path& path : options.rivals)
    rivals.push_back(fit_or_reuse(app::read_stored_policy(path), model));
  complete_policy(policy.value(), model, options.settings, was_interrupted);
  reply.findings.context.reuse = policy->reuse;
  app::SimulationRequest request{options.settings, results_request(options), options.policy->string()};
  if (options.stages) {
    if (!model.problem->cycle || asks_for_scenarios(model.request)) {
      return reply.fail(
          Exit::usage,
          model.problem->cycle
              ? usage_error(
                    "--stages says how far to sample, and the given scenarios have a length of their own",
                    "drop one of the two")
              : usage_error("--stages is for a model that repeats, and this one has a last stage",
                            "drop it, or add `repeat from 1` to `stages` and train again"));
    }
    request.settings.stages = *options.stages + 1 - model.problem->stages.front().number;
  }
  for (int k = 0; k < count(rivals); ++k) {
    complete_policy(rivals[k], model, options.settings, was_interrupted);
    request.rivals.push_back({options.rivals[k].string(), &rivals[k]});
  }
  if (asks_for_scenarios(model.request)) {
    const int told = count(model.warnings);
    reply.findings.problem.reset();  // So that one problem is in memory at a time.
    model = with_scenarios(std::move(model));
    reply.add_model(model, told);
  }

  app::Simulation simulation(model, policy->policy, std::move(request), reply);
  ScenarioDisplay display(is_terminal(stderr));
  app::SimulationProgress progress{.on_end = [&] { display.finish(); }, .interrupted = was_interrupted};
  if (!options.quiet)
    progress.on_scenario = [&](int finished, double share) { display.show(finished, share); };
  simulation.run(progress);
  answer_with_result(options, reply);
  simulation.write();
}

}  // namespace pfsddp::cli
