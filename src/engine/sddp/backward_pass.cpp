#include "engine/sddp/backward_pass.hpp"

#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {
namespace {

// The first subproblem has one trial point, the initial state. Its cuts are the lower bounds.
void add_root_cuts(TrainingState& training, BackwardResult& result) {
  if (training.tracer) training.tracer->tell(trace::Pass::bound);
  if (!training.configuration.optimality_cuts_stay_valid) {
    // Under --method paper, old optimality cuts may no longer hold, so the root keeps only its latest.
    const Level cost = training.graph.objectives.cost();
    training.policy.at(PolicyGraph::root).pools[cost] =
        empty_value_function(training.graph, PolicyGraph::root.subproblem).pools[cost];
  }
  TrialPoint start = initial_point(training);
  add_cuts(training, {start}, result);
  // The later objectives must be bounded at the budget that the worst path is now known to need.
  // A later tier's budget rests on the earlier ones, so each tier may change the point once.
  for (int tier = 0; tier < training.graph.objectives.tiers() && training.configuration.has_budgets; ++tier) {
    TrialPoint raised = initial_point(training);
    if (raised.budget == start.budget) break;
    add_objectives_if_needed(training);
    start = std::move(raised);
    add_cuts(training, {start}, result);
  }
}

}  // namespace

BackwardResult backward_pass(TrainingState& training, const ForwardResult& forward) {
  BackwardResult result = forward.backtracking;
  if (result.failures.infeasibility) return result;
  if (training.tracer) training.tracer->tell(trace::Pass::backward);
  const int first = is_in_cycle(*training.graph.problem, 0) ? 0 : 1;  // Else it has only the initial state.
  for (int t = count(forward.trial_points) - 1; t >= first && !training.must_stop(); --t) {  // Line 13.
    if (!forward.feasibility_points.empty())  // Not in the paper: see neighbour_means.hpp.
      add_cuts(training, forward.feasibility_points[t], result, Purpose::feasibility_cut);
    add_cuts(training, forward.trial_points[t], result);  // Lines 14-19.
  }
  if (!training.must_stop()) add_root_cuts(training, result);  // The same for the first stage.
  return result;
}

}  // namespace pfsddp::engine
