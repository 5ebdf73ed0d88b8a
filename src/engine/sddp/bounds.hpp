// What the root's cuts prove about the whole problem: Z_low in line 21 of Algorithm 1.
#pragma once

#include <optional>
#include <vector>

#include "engine/sddp/training_state.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// In the user's units.
struct Violation {
  double worst = 0;
  double expected = 0;
};

// Each bound holds among the policies that keep within the bounds before it. For a maximum, that of the cost
// is an upper bound.
struct LowerBounds {
  Violation violation{};
  std::optional<double> cost{};  // None while the future cost has no bound.
};

LowerBounds lower_bounds(const TrainingState& training);

// No policy that keeps within `violation` has a better cost. Element k rests on the root's first k
// optimality cuts.
std::vector<std::optional<double>> cost_bounds_at(const TrainingState& training, const Violation& violation);

// Whether every path is held to the bound on the worst violation. If the expected violation is to be zero, so
// is that of every path, however unlikely.
bool limits_worst_path(const TrainingState& training);

// Fills in the result's bounds.
void state_bounds(const TrainingState& training, Result& result);

// The initial state, with the least violation of the worst path that is proven so far as its budget.
TrialPoint initial_point(const TrainingState& training);

// While the worst path's violation may be zero, so may the expected violation, and its LP is left out. This
// adds it once the bound is positive.
void add_objectives_if_needed(TrainingState& training);

}  // namespace pfsddp::engine
