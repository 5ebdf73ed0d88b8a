// The parts of one training run, wired together. train.cpp has the loop that drives them.
#pragma once

#include <optional>

#include "engine/sddp/integer_schedule.hpp"
#include "engine/sddp/run_log.hpp"
#include "engine/sddp/safeguard_tuner.hpp"
#include "engine/sddp/sampler.hpp"
#include "engine/sddp/stopping.hpp"
#include "engine/sddp/violation_price.hpp"

namespace pfsddp::engine {

// The trial points with which a warm start begins.
struct Opening {
  TrialPoints trial_points{};
  int widest = 0;  // The most that any subproblem has.
  WarmStart start{};
};

// What the layers above lend to a run. Any may be empty.
struct TrainingHooks {
  UnboundedTest unbounded_test{};
  std::function<void(Layers&)> on_tree{};  // Gets each evaluation of the whole tree, with its records.
  std::function<Opening(const TrainingState&, const Stopwatch&)> warm_start{};
};

struct Run {
  Run(TrainingState& state, const Settings& chosen, const Observer& watcher, const TrainingHooks& hooks,
      Stopwatch started);

  // These two hand results to the parts that depend on them.
  void note_passes(const Sample& sample, const ForwardResult& forward, const BackwardResult& backward);
  void note_upper_bounds(std::optional<UpperBounds> bounds);

  // Evaluates a policy whose training was cut short, and gives all of the result but its seconds.
  Result finish(Stop stop) &&;

  const Settings& settings;
  const Observer& observer;
  Stopwatch stopwatch;
  TrainingState& training;
  RunLog log;
  Sampler sampler;
  SafeguardTuner safeguards;
  ViolationPrice violation_price;
  IntegerSchedule integer_schedule;
  BoundHistory history;
  Evaluator evaluator;
  StoppingRule stopping;
  std::optional<UpperBounds> upper;  // Of the policy as it is now, if that has been evaluated.

 private:
  std::optional<WarmStart> warm_start_;
  std::optional<BackwardResult> last_backward_;
  int stress_pass_iteration_ = -1;  // That of the last passes, if they were a stress pass.

  Stop evaluate_final_policy(Stop stop);
};

}  // namespace pfsddp::engine
