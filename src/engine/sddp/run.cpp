#include "engine/sddp/run.hpp"

#include "engine/policy/risk.hpp"
#include "engine/sddp/backward_pass.hpp"

namespace pfsddp::engine {
namespace {

// After a limit, a policy may still lead to an infeasible stage. It gets up to this round number of further
// passes, to add the induced constraints that it lacks.
constexpr int most_repair_passes = 10;

}  // namespace

Run::Run(const Problem& problem, const Settings& chosen, const Observer& observer, const SavedPolicy* resumed,
         const TrainingHooks& hooks)
    : settings(chosen),
      stopwatch(settings, observer),
      training(problem, settings, resumed, observer.on_trace),
      log(training, observer, stopwatch),
      sampler(training, settings.seed),
      safeguards(training, settings.gap, log.failures(), hooks.unbounded_test),
      evaluator(training, settings, stopwatch, hooks.on_tree),
      stopping(training, settings, stopwatch) {
  training.must_stop = [this] { return stopwatch.reason_to_stop().has_value(); };
}

void Run::note_passes(const ForwardResult& forward, const BackwardResult& backward) {
  upper.reset();
  log.note(forward, backward);
  sampler.note(backward);
  last_backward_ = backward;
}

void Run::note_upper_bounds(std::optional<UpperBounds> bounds) {
  upper = std::move(bounds);
  if (!upper) return;
  log.note(*upper);
  sampler.note(*upper);
}

Stop Run::evaluate_final_policy(Stop stop) {
  if (settings.simulations == 0) {
    upper.reset();
    return stop;
  }
  if (!upper || !upper->evaluation) {
    log.checkpoint();
    note_upper_bounds(evaluator.final_upper_bounds());
  }
  for (int k = 0; k < most_repair_passes && upper->broke_constraints && !stopwatch.interrupted(); ++k) {
    ForwardResult forward = forward_pass(training, sampler.next_without_exploring());
    sampler.smooth(forward.trial_points);
    note_passes(forward, backward_pass(training, forward));
    if (log.failures().infeasibility) return Stop::infeasible;
    note_upper_bounds(evaluator.final_upper_bounds());
  }
  if (stopwatch.interrupted()) return Stop::interrupted;
  if (upper->solver_failed()) return Stop::numerical_failure;
  if (log.failures().unbounded_ray && weighs_every_outcome(*training.graph.problem)) {
    log.note_unbounded(log.failures().unbounded_ray);
    return Stop::unbounded;
  }
  if (last_backward_ && stopping.has_converged(*last_backward_, *upper)) return Stop::converged;
  return stop == Stop::stalled && upper->convergence.paths_needed ? Stop::too_noisy : stop;
}

Result Run::finish(Stop stop) && {
  training.must_stop = [] { return false; };
  if (stop == Stop::iteration_limit || stop == Stop::time_limit || stop == Stop::interrupted ||
      stop == Stop::stalled) {
    stop = evaluate_final_policy(stop);
  }
  return std::move(log).result(stop, std::move(upper));
}

}  // namespace pfsddp::engine
