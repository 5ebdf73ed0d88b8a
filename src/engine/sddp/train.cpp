// The line numbers are those of Algorithm 1 in "Penalty-Free SDDP" (arXiv 2512.03739). docs/architecture.md
// has a table from each line to its function.
#include "engine/sddp/train.hpp"

#include "engine/sddp/backward_pass.hpp"
#include "engine/sddp/bounds.hpp"
#include "engine/sddp/forward_pass.hpp"

namespace pfsddp::engine {
namespace {

// One turn of the loop. Returns the reason to stop, if there is one.
std::optional<Stop> iterate(Run& run) {
  TrainingState& training = run.training;
  ++training.iteration;

  // Lines 3 to 11: the forward pass finds trial points.
  const Sample sample = run.sampler.next(run.evaluator.wants_stress_pass());
  ForwardResult forward = forward_pass(training, sample);
  run.sampler.smooth(sample, forward);

  // Lines 12 to 20: the backward pass adds feasibility cuts and optimality cuts at them.
  const BackwardResult backward = backward_pass(training, forward);
  run.note_passes(sample, forward, backward);  // For the next sample, and for the result.
  if (const std::optional<Stop> stop = run.stopping.passes_aborted(backward)) return stop;
  ++training.finished_iterations;
  if (has_lost_worst_path(training)) return Stop::stalled;

  // Not in the paper: the numerical safeguards adjust themselves, and so do the price of violation and the
  // cuts for integers.
  const Tuning tuning = run.safeguards.update(sample, backward);
  run.log.note_unbounded(tuning.unbounded);
  if (tuning.unbounded) return Stop::unbounded;
  run.violation_price.update();
  const bool has_dearer_cuts = run.integer_schedule.update(backward, run.history);

  // Line 21: Z_low; and, if an evaluation is due, Z_up and the gap between the two.
  run.history.record(lower_bounds(training), tuning.changed || has_dearer_cuts);
  run.note_upper_bounds(
      run.evaluator.upper_bounds_if_due(run.history, backward, run.sampler.wide_pass_is_due()));
  run.log.record_iteration(run.upper);

  // Line 22: until no feasibility cut is new and the gap is closed. Or a limit, or a stall.
  const std::optional<Stop> stop = run.stopping.test(backward, run.history, run.upper);
  if (stop != Stop::stalled || !run.integer_schedule.add_dearer_kind()) return stop;
  run.history = {};  // Those cuts get as long to move the bounds as the others had.
  return run.stopping.limit_reached();
}

}  // namespace

Result train(const Problem& problem, const Settings& settings, const Observer& observer,
             const SavedPolicy* resumed, const TrainingHooks& hooks) {
  Stopwatch stopwatch(settings.time_limit, observer.interrupted, settings.communicator);
  TrainingState training(problem, settings, resumed, observer.on_trace);  // Line 1: see `empty_policy`.
  Result result = train(training, settings, observer, hooks, stopwatch);
  if (!has_lost_worst_path(training) || result.stop == Stop::infeasible) return result;
  Settings again = settings;
  again.must_violate = true;
  if (again.iterations) again.iterations = std::max(1, *again.iterations - result.iterations);
  TrainingState afresh(problem, again, nullptr, observer.on_trace);
  return train(afresh, again, observer, hooks, std::move(stopwatch));
}

Result train(TrainingState& training, const Settings& settings, const Observer& observer,
             const TrainingHooks& hooks, Stopwatch stopwatch) {
  Run run(training, settings, observer, hooks, std::move(stopwatch));
  std::optional<Stop> stop = run.stopping.limit_reached();
  while (!stop) {  // Line 2.
    stop = iterate(run);
    if (!stop) run.log.checkpoint_if_due();
  }
  return std::move(run).finish(*stop);
}

}  // namespace pfsddp::engine
