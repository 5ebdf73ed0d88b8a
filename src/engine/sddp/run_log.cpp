#include "engine/sddp/run_log.hpp"

#include "engine/policy/saving.hpp"

namespace pfsddp::engine {

void RunLog::note_violations(const Witnesses& witnesses, int iteration) {
  for (const auto& [entity, witness] : witnesses)
    early_violations_.try_emplace(entity, witness).first->second.last_iteration = iteration;
}

void RunLog::note(const ForwardResult& forward, const BackwardResult& backward) {
  note_violations(forward.witnesses, training_.iteration);
  failures_.add(backward.failures);
}

// An evaluation runs the policy with which the next iteration begins.
void RunLog::note(const EvaluationResult& evaluated) {
  if (evaluated.evaluation)
    note_violations(evaluated.evaluation->witnesses, training_.finished_iterations + 1);
  failures_.add(evaluated.failures);
}

void RunLog::record_iteration(const std::optional<UpperBounds>& upper) {
  const auto [violation, cost] = lower_bounds(training_);
  Iteration iteration{.number = training_.finished_iterations,
                      .seconds = stopwatch_.seconds(),
                      .cost_bound = training_.policy.buys_violation() ? std::nullopt : cost,
                      .tiers = tier_bounds(training_, violation)};
  if (upper && upper->evaluation && upper->estimate_only) {
    const Estimate& estimate = *upper->evaluation->estimate;
    iteration.cost = estimate.objective;
    if (training_.configuration.measure == ViolationMeasure::expected)
      iteration.violation = estimate.tiers.front().expected;
  } else if (upper && upper->evaluation) {
    const Evaluation& evaluation = *upper->evaluation;
    iteration.cost = evaluation.estimate ? evaluation.estimate->objective
                                         : evaluation.penalized_cost.value_or(evaluation.cost);
    const TierViolation& first = evaluation.tiers.front();
    iteration.violation =
        training_.configuration.measure == ViolationMeasure::worst ? first.worst : first.expected;
  }
  iteration.cost_bound_then = iteration.cost_bound;
  iterations_.push_back(iteration);
  root_cuts_.push_back(
      training_.policy.at(PolicyGraph::root).pools[training_.graph.objectives.cost()].size());
  if (observer_.on_iteration) observer_.on_iteration(iteration);
}

void RunLog::checkpoint() {
  if (observer_.on_checkpoint) observer_.on_checkpoint(training_.save());
  last_checkpoint_ = stopwatch_.seconds();
}

void RunLog::checkpoint_if_due() {
  if (stopwatch_.seconds() >= last_checkpoint_ + observer_.checkpoint_seconds) checkpoint();
}

Result RunLog::result(Stop stop, std::optional<UpperBounds> upper) && {
  Result result{.stop = stop,
                .method = training_.configuration.method,
                .measure = training_.configuration.measure,
                .iterations = training_.finished_iterations,
                .early_violations = std::move(early_violations_),
                .history = std::move(iterations_)};
  if (stop == Stop::infeasible || stop == Stop::unbounded) {
    result.conflict = stop == Stop::infeasible ? failures_.infeasibility : unbounded_;
    return result;
  }
  if (stop == Stop::numerical_failure) result.conflict = failures_.solver;
  if (stop == Stop::dead_end) result.conflict = failures_.dead_end;
  state_bounds(training_, result);
  if (upper) {
    if (upper->evaluation) state_convergence(upper->convergence, result);
    result.evaluation = std::move(upper->evaluation);
    result.policy_breaks_constraints = upper->broke_constraints;
    result.state_runs_away = upper->failures.runaway;
  }
  if (stop == Stop::converged || stop == Stop::gap_estimated)
    result.first_saving = first_saving_by_cuts(training_);
  result.policy = training_.save();
  result.arrivals = arrivals_of(training_.graph, training_.policy);
  if (training_.configuration.optimality_cuts_stay_valid && !training_.policy.buys_violation()) {
    // Each iteration's cost bound held at its own violation bound. Here all are restated at the final one.
    Budgets budgets = violation_bounds(training_);
    if (has_integers(*training_.graph.problem) && !result.violation_settled())
      budgets = (upper ? upper->convergence.budgets : std::nullopt)
                    .value_or(budgets_of_optimum(training_, budgets, -1));
    const auto bounds = cost_bounds_at(training_, budgets);
    for (int k = 0; k < count(result.history); ++k) result.history[k].cost_bound = bounds[root_cuts_[k]];
  }
  return result;
}

}  // namespace pfsddp::engine
