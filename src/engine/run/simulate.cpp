#include "engine/run/simulate.hpp"

#include <algorithm>

#include "engine/extensive/solve_extensive.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/policy/risk.hpp"
#include "engine/sddp/convergence.hpp"
#include "engine/sddp/evaluation.hpp"
#include "engine/sddp/training.hpp"

namespace pfsddp {

Result simulate(const Problem& problem, const SavedPolicy& policy, const Settings& settings,
                std::span<const Scenario> scenarios, const SimulationObserver& observer) {
  using namespace engine;
  const Observer watcher{.interrupted = observer.interrupted};
  const Stopwatch stopwatch({}, watcher);
  Rig rig(problem, {.threads = settings.threads}, &policy);
  Workspace& workspace = rig.workspace;
  workspace.keep_records = static_cast<bool>(observer.on_scenario);

  std::optional<PolicyGraph> lenient_chain;
  std::optional<SolverPool> lenient_lanes;
  workspace.lenient_lanes = [&]() -> SolverPool& {
    if (!lenient_lanes) {
      lenient_chain = rig.make_graph(problem, true, &policy);
      lenient_lanes.emplace(*lenient_chain, rig.plan.steps, rig.plan.lanes, settings.threads);
    }
    return *lenient_lanes;
  };

  const Sample sample{.seed = settings.seed,
                      .paths = scenarios.empty()
                                   ? std::max(1, settings.simulations.value_or(rig.default_sample()))
                                   : count(scenarios),
                      .given = scenarios,
                      .enough = [&] { return stopwatch.interrupted(); }};
  const bool whole_tree = rig.plan.exact && scenarios.empty() && !settings.simulations;
  if (whole_tree) workspace.must_stop = sample.enough;
  Result result{.method = policy.method, .measure = policy.measure};
  state_bounds(workspace, result);
  if (settings.best_duals) workspace.tree_duals = optimal_duals(problem, result);
  result.evaluation =
      (whole_tree ? assess_exactly(workspace, start_of(workspace), observer.on_scenario)
                  : assess_on_sample(workspace, start_of(workspace), sample, observer.on_scenario))
          .evaluation;
  if (workspace.endless_gain && weighs_every_outcome(problem)) {
    result.stop = Stop::unbounded;
    result.conflict = workspace.endless_gain;
    result.evaluation.reset();
  } else if (!result.evaluation) {
    result.conflict = workspace.last_failure;
    result.stop = result.conflict ? Stop::numerical_failure : Stop::interrupted;
  } else {
    result.stop =
        whole_tree || result.evaluation->scenarios == sample.paths ? Stop::simulated : Stop::interrupted;
    // Given scenarios are not the model's distribution, and a policy that breaks laws is not bound by its
    // bounds.
    if (scenarios.empty() && result.evaluation->infeasible_scenarios == 0) {
      state_verdict(judge(workspace, *result.evaluation, Settings{}.gap), result);
    }
  }
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace pfsddp
