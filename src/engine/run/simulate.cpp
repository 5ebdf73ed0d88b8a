#include "engine/run/simulate.hpp"

#include <algorithm>

#include "engine/extensive/solve_extensive.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/policy/risk.hpp"
#include "engine/run/scenario_reporter.hpp"
#include "engine/sddp/convergence.hpp"
#include "engine/sddp/evaluation.hpp"

namespace pfsddp {

Result simulate(const Problem& problem, const SavedPolicy& policy, const Settings& settings,
                std::span<const Scenario> scenarios, const SimulationObserver& observer) {
  using namespace engine;
  const Stopwatch stopwatch({}, observer.interrupted);
  TrainingState training(problem, {.threads = settings.threads}, &policy);
  Result result{.method = policy.method, .measure = policy.measure};
  state_bounds(training, result);

  const int usual_paths =
      problem.cycle && is_deterministic(problem) && settings.stages ? 1 : training.default_sample_size();
  const EvaluationSample sample{
      .seed = settings.seed,
      .paths = scenarios.empty() ? std::max(1, settings.simulations.value_or(usual_paths)) : count(scenarios),
      .given = scenarios,
      .steps = settings.stages};
  const bool is_whole_horizon = scenarios.empty() && !settings.stages;
  const bool whole_tree = training.configuration.small_tree && is_whole_horizon && !settings.simulations;
  training.stop_by(stopwatch);

  std::optional<PolicyGraph> elastic_graph;
  std::optional<SolverPool> elastic_solvers;
  EvaluationOptions options{.elastic_solvers = [&]() -> SolverPool& {
    if (!elastic_solvers) {
      elastic_graph = training.elastic_graph(&policy);
      elastic_solvers.emplace(*elastic_graph, training.options, training.solvers.slots(), settings.threads);
    }
    return *elastic_solvers;
  }};
  Result trained = result;
  trained.tiers = tier_bounds(training, violation_bounds(training));
  ScenarioReporter reporter(
      problem, settings.best_duals ? optimal_duals(problem, trained, {}, observer.interrupted) : TreeDuals{},
      observer.on_scenario, sample.paths);
  if (reporter.needs_scenarios()) options.on_scenarios = [&](Layers& layers) { reporter.add(layers); };
  EvaluationResult evaluated =
      whole_tree ? evaluate_exactly(training, options) : evaluate_on_sample(training, sample, options);

  if (evaluated.failures.unbounded_ray && weighs_every_outcome(problem)) {
    result.stop = Stop::unbounded;
    result.conflict = evaluated.failures.unbounded_ray;
  } else if (!evaluated.evaluation) {
    result.conflict = evaluated.failures.solver;
    result.state_runs_away = evaluated.failures.runaway;
    result.stop = result.conflict || result.state_runs_away ? Stop::numerical_failure : Stop::interrupted;
  } else {
    Evaluation& evaluation = result.evaluation.emplace(std::move(*evaluated.evaluation));
    std::move(reporter).finish(evaluation);
    result.stop = whole_tree || evaluation.scenarios == sample.paths ? Stop::simulated : Stop::interrupted;
    // The bounds say nothing of given scenarios, of a part of the horizon, or of a policy that breaks
    // constraints.
    if (is_whole_horizon && evaluation.infeasible_scenarios == 0)
      state_convergence(test_convergence(training, evaluation, default_gap), result);
  }
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace pfsddp
