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

  void note(const BackwardResult& backward);

  // The user's limits, and an interruption.
  [[nodiscard]] std::optional<Stop> limit_reached() const;

  // Why the latest passes do not count as an iteration: the problem is infeasible, or they were cut short.
  [[nodiscard]] std::optional<Stop> passes_aborted() const;

  // After each iteration: convergence, repeated failures of the solver, a stall, or a limit.
  std::optional<Stop> test(const BoundHistory& history, const std::optional<UpperBounds>& upper);

  // The paper's rule: the last backward pass added no feasibility cut, and |Z_up - Z_low| <= epsilon.
  [[nodiscard]] bool has_converged(const UpperBounds& upper) const;

 private:
  [[nodiscard]] bool has_stalled(const BoundHistory& history) const;

  const TrainingState& training_;
  const Settings& settings_;
  const Stopwatch& stopwatch_;

  // Of the latest passes.
  bool infeasible_ = false;
  bool no_new_feasibility_cut_ = false;
  bool passes_failed_ = false;

  bool evaluation_failed_ = false;  // The one before those passes.
  int failed_iterations_ = 0;       // In a row, in which the solver failed and nothing changed.
};

}  // namespace pfsddp::engine
