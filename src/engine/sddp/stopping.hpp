// Line 22 of Algorithm 1, and every other reason to stop.
#pragma once

#include <optional>

#include "engine/sddp/add_cuts.hpp"
#include "engine/sddp/evaluator.hpp"

namespace pfsddp::engine {

class StoppingRule {
 public:
  StoppingRule(const TrainingState& training, const Settings& settings, const Stopwatch& stopwatch)
      : training_(training), settings_(settings), stopwatch_(stopwatch) {}

  // The user's limits, and an interruption.
  [[nodiscard]] std::optional<Stop> limit_reached() const;

  // Why these passes do not count as an iteration: the problem is infeasible, or they were cut short.
  [[nodiscard]] std::optional<Stop> passes_aborted(const BackwardResult& backward) const;

  // After each iteration: convergence, repeated failures of the solver, a stall, or a limit.
  std::optional<Stop> test(const BackwardResult& backward, const BoundHistory& history,
                           const std::optional<UpperBounds>& upper);

  // The paper's rule: feasibility is stable, and Z_up is within the gap of Z_low. If both hold, says how the
  // run ends: Stop::converged, or Stop::gap_estimated.
  [[nodiscard]] std::optional<Stop> has_converged(const BackwardResult& backward,
                                                  const UpperBounds& upper) const;

 private:
  [[nodiscard]] bool has_stalled(const BoundHistory& history) const;

  const TrainingState& training_;
  const Settings& settings_;
  const Stopwatch& stopwatch_;

  bool evaluation_failed_ = false;  // That of the iteration before.
  int failed_iterations_ = 0;       // In a row, in which the solver failed and nothing changed.
};

}  // namespace pfsddp::engine
