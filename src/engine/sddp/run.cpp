#include "engine/sddp/run.hpp"

#include "engine/policy/risk.hpp"
#include "engine/sddp/backward_pass.hpp"
#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {
namespace {

// After a limit, a policy may still lead to an infeasible stage. It gets up to this round number of further
// passes, to add the induced constraints that it lacks.
constexpr int most_repair_passes = 10;

// The seconds for the evaluation that follows an interruption.
constexpr double hurried_seconds = 2;

}  // namespace

Run::Run(TrainingState& state, const Settings& chosen, const Observer& watcher, const TrainingHooks& hooks,
         Stopwatch started)
    : settings(chosen),
      observer(watcher),
      stopwatch(std::move(started)),
      training(state),
      log(training, observer, stopwatch),
      sampler(training, settings.seed),
      safeguards(training, target_gap(settings), log.failures(), hooks.unbounded_test),
      violation_price(training, settings),
      integer_schedule(training, settings.integer_cuts),
      evaluator(training, settings, hooks.on_tree),
      stopping(training, settings, stopwatch) {
  training.stop_by(stopwatch);
  training.on_activity = observer.on_activity;
  if (!hooks.warm_start) return;
  Opening opening = hooks.warm_start(training, stopwatch);
  warm_start_ = opening.start;
  sampler.open_with(std::move(opening.trial_points), opening.widest);
}

void Run::note_passes(const Sample& sample, const ForwardResult& forward, const BackwardResult& backward) {
  upper.reset();
  log.note(forward, backward);
  sampler.note(backward);
  last_backward_ = backward;
  stress_pass_iteration_ = sample.is_stress_pass ? training.iteration : -1;
}

void Run::note_upper_bounds(std::optional<UpperBounds> bounds) {
  upper = std::move(bounds);
  if (!upper) return;
  log.note(*upper);
  sampler.note(*upper);
  violation_price.note(*upper);
}

Stop Run::evaluate_final_policy(Stop stop) {
  if (settings.simulations == 0) {
    upper.reset();
    return stop;
  }
  const Stopwatch allowance =
      stop == Stop::interrupted
          ? Stopwatch(hurried_seconds, {}, settings.communicator)
          : Stopwatch(time_after_limit(settings), observer.interrupted, settings.communicator);
  const auto evaluate = [&] {
    const bool stressed = stress_pass_iteration_ == training.finished_iterations &&
                          stress_pass_settled(training, history, *last_backward_, target_gap(settings));
    note_upper_bounds(evaluator.final_upper_bounds(allowance, stressed));
  };
  if (!upper || !upper->evaluation || upper->estimate_only) {
    log.checkpoint();
    evaluate();
  }
  for (int k = 0; k < most_repair_passes && upper->broke_constraints && !stopwatch.interrupted() &&
                  !allowance.reason_to_stop();
       ++k) {
    training.stop_by(allowance.part(0.5));
    training.report_activity({Activity::Kind::repairing});
    const Sample sample = sampler.next_for_repair();
    ForwardResult forward = forward_pass(training, sample);
    sampler.smooth(sample, forward);
    note_passes(sample, forward, backward_pass(training, forward));
    if (log.failures().infeasibility) return Stop::infeasible;
    evaluate();
  }
  if (stopwatch.interrupted()) return Stop::interrupted;
  if (upper->solver_failed()) return Stop::numerical_failure;
  if (log.failures().unbounded_ray && weighs_every_outcome(*training.graph.problem)) {
    log.note_unbounded(log.failures().unbounded_ray);
    return Stop::unbounded;
  }
  if (last_backward_) {
    if (const std::optional<Stop> success = stopping.has_converged(*last_backward_, *upper)) return *success;
  }
  Lack& lacks = upper->convergence.lacks;
  if (lacks == Lack::nothing) lacks = Lack::stable_feasibility;
  return stop == Stop::stalled && lacks == Lack::paths ? Stop::too_noisy : stop;
}

Result Run::finish(Stop stop) && {
  if (stop == Stop::iteration_limit || stop == Stop::time_limit || stop == Stop::interrupted ||
      (stop == Stop::stalled && !has_lost_worst_path(training))) {
    stop = evaluate_final_policy(stop);
  }
  if (upper && upper->estimate_only) upper.reset();
  if (stop == Stop::stalled && !can_close_gap(training)) stop = Stop::integer_gap;
  const bool is_stuck = stop == Stop::integer_gap || stop == Stop::iteration_limit ||
                        (stop == Stop::numerical_failure && !log.failures().solver);
  if (is_stuck && log.failures().dead_end && !(upper && upper->evaluation)) stop = Stop::dead_end;
  Result result = std::move(log).result(stop, std::move(upper));
  result.warm_start = warm_start_;
  result.target_gap = target_gap(settings);
  return result;
}

}  // namespace pfsddp::engine
