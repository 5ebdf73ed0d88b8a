// What a run tells its observer as it goes, and keeps for its result.
#pragma once

#include <optional>
#include <vector>

#include "engine/sddp/evaluator.hpp"
#include "engine/sddp/forward_pass.hpp"

namespace pfsddp::engine {

class RunLog {
 public:
  RunLog(const TrainingState& training, const Observer& observer, const Stopwatch& stopwatch)
      : training_(training), observer_(observer), stopwatch_(stopwatch) {}

  void note(const ForwardResult& forward, const BackwardResult& backward);
  void note(const EvaluationResult& evaluated);
  void note_unbounded(std::optional<Conflict> ray) { unbounded_ = std::move(ray); }

  // Of the whole run.
  [[nodiscard]] const Failures& failures() const { return failures_; }

  void record_iteration(const std::optional<UpperBounds>& upper);
  void checkpoint();
  void checkpoint_if_due();

  // All of the result but its seconds. `upper` is that of the final policy.
  Result result(Stop stop, std::optional<UpperBounds> upper) &&;

 private:
  void note_violations(const Witnesses& witnesses, int iteration);

  const TrainingState& training_;
  const Observer& observer_;
  const Stopwatch& stopwatch_;
  Failures failures_;
  std::optional<Conflict> unbounded_;
  std::map<EntityIndex, EarlyViolation> early_violations_;
  std::vector<Iteration> iterations_;
  std::vector<int> root_cuts_;  // By iteration: how many optimality cuts the root had.
  double last_checkpoint_ = 0;
};

}  // namespace pfsddp::engine
