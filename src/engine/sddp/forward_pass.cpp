#include "engine/sddp/forward_pass.hpp"

#include "engine/sddp/coverage.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// If a stage is infeasible at some `points`, this cuts them off with induced constraints, and steps back so
// that the stage before is decided again. The paper has no such step, since all its rows have slacks. False
// if no cut results: then the whole problem is infeasible, the solver has failed, or no cut can keep integers
// from that state.
bool backtrack(TrainingState& training, std::vector<TrialPoint> points, Rollout& rollout,
               BackwardResult& cuts) {
  const Subproblem& subproblem = training.graph.subproblems[points.front().node.subproblem];
  const int known = cuts.new_cuts[Objectives::constraints];
  const auto has_cut = [&] { return cuts.new_cuts[Objectives::constraints] > known; };
  add_cuts(training, points, cuts);
  if (!has_cut() && !subproblem.integers.empty() && training.integer_cuts.empty())
    add_cuts(training, std::move(points), cuts, Purpose::strengthened_cut);
  if (!has_cut() || cuts.failures.infeasibility) {
    if (!cuts.failures.dead_end) rollout.failures.note_solver_failure(subproblem, -1);
    rollout.complete = false;
    return false;
  }
  rollout.layers.resize(rollout.layers.size() - 2);
  return true;
}

// Lines 5 to 8, with the two loops exchanged: all paths take each stage together, in parallel.
Rollout follow_sampled_paths(TrainingState& training, const std::vector<Path>& paths, Turns turns,
                             ForwardResult& result) {
  const Tracer* tracer = training.tracer ? &*training.tracer : nullptr;
  if (tracer != nullptr) tracer->tell(trace::Pass::forward);
  Rollout rollout = begin_rollout(training, Purpose::decide, count(paths), turns);
  while (goes_on(training, rollout)) {  // Line 6: for each stage.
    // Line 5: for each path, its outcome in this stage.
    std::vector<ScenarioNode> nodes = sampled_children(training, rollout, paths);
    // Lines 7 and 8, for each of those: see `solve_objectives_in_order` in stage/stage_solver.cpp.
    std::vector<TrialPoint> infeasible = add_layer(training, std::move(nodes), rollout, tracer);
    if (!infeasible.empty() && !backtrack(training, std::move(infeasible), rollout, result.backtracking))
      break;
  }
  if (tracer != nullptr && rollout.complete) tracer->rolled_out(rollout.layers);

  result.backtracking.incomplete |= !rollout.complete;
  result.backtracking.failures.add(rollout.failures);
  Witnesses witnesses;
  add_witnesses(training.graph, rollout.layers, witnesses);
  result.witnesses.merge(witnesses);
  return rollout;
}

}  // namespace

ForwardResult forward_pass(TrainingState& training, const Sample& sample) {
  // Line 3. The sets start with the points of the last evaluation, which was a forward pass too. If that
  // covered the whole tree, there are no paths to follow.
  ForwardResult result{sample.trial_points, {}, BackwardResult(training.graph.objectives)};
  if (!sample.paths.empty()) {
    const Rollout rollout = follow_sampled_paths(training, sample.paths, sample.turns, result);
    add_trial_points(rollout.layers, result.trial_points);  // Line 9.
  }
  if (sample.stress && !result.backtracking.failures.infeasibility) {
    const Rollout rollout = follow_sampled_paths(training, {*sample.stress}, sample.turns, result);
    if (rollout.exceeded_budget) add_trial_points(rollout.layers, result.trial_points);
  }
  const auto take_points = [&](const Rollout& rollout) {
    add_trial_points(rollout.layers, result.trial_points);
    result.backtracking.failures.add(rollout.failures);
  };
  if (sample.covers_nodes && !result.backtracking.failures.infeasibility)
    take_points(cover_markov_nodes(training));
  if (sample.covers_tree && sample.explores)
    take_points(follow_tree(training, Purpose::explore, {.turns = sample.turns}));
  return result;
}

}  // namespace pfsddp::engine
