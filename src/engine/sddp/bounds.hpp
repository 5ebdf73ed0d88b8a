// What the root's cuts prove about the whole problem: Z_low in line 21 of Algorithm 1.
#pragma once

#include <optional>
#include <vector>

#include "engine/sddp/training_state.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// An amount for each objective of violation, in the user's units.
using Budgets = PerObjective<double>;

// Each bound holds among the policies that keep within the bounds before it. For a maximum, that of the cost
// is an upper bound. Where violation is bought, it is a bound on the cost with that payment.
struct LowerBounds {
  Budgets violation{};
  std::optional<double> cost{};  // None while the future cost has no bound.
};

LowerBounds lower_bounds(const TrainingState& training);
Budgets violation_bounds(const TrainingState& training);

// No policy that keeps within `budgets` on the objectives before `level` has less of that violation.
double violation_bound_at(const TrainingState& training, Level level, const Budgets& budgets);

// No policy that keeps within `budgets` has a better cost. Element k rests on the root's first k optimality
// cuts.
std::vector<std::optional<double>> cost_bounds_at(const TrainingState& training, const Budgets& budgets);

// The corners of that bound, in scaled units, as the last tier's expected violation rises from its budget.
// See `corners_along`.
std::vector<BoundedPoint> cost_corners(const TrainingState& training, const Budgets& budgets, double price);

// The last element of `cost_bounds_at`. Where violation is bought, it is the best of cost plus payment.
std::optional<double> objective_bound_at(const TrainingState& training, const Budgets& budgets);

// Budgets that the optimum keeps to, if a policy has `reached` these and its first tiers have settled. With
// integers the least that is proven may stay below the optimum's for ever, and a cost bound at that would be
// too high.
Budgets budgets_of_optimum(const TrainingState& training, Budgets reached, int settled_tiers);

// Whether every path is held to the bound on the tier's worst violation. If its expected violation is to be
// zero, so is that of every path, however unlikely.
bool limits_worst_path(const TrainingState& training, int tier);
bool limits_a_worst_path(const TrainingState& training);

// The figures of `bounds` that the policy solves for.
std::vector<TierBound> tier_bounds(const TrainingState& training, const Budgets& bounds);

// Fills in the result's bounds, as far as they hold without an evaluation.
void state_bounds(const TrainingState& training, Result& result);

// By the root's highest optimality cut at the bounds on violation. None if there is no such cut.
std::optional<FirstSaving> first_saving_by_cuts(const TrainingState& training);

// The initial state, with the least violation of each worst path that is proven so far as its budget.
TrialPoint initial_point(const TrainingState& training);

// While a worst path's violation may be zero, so may its tier's expected violation, and that LP is left out.
// This adds it once the bound has been positive.
void add_objectives_if_needed(TrainingState& training);
// This adds it in any case, if the tier has a budget for its worst path.
void add_expected_violation(TrainingState& training, int tier);

// Whether a cycle that has kept its worst path free of violation now knows that it cannot. Its cuts then
// bound nothing that was asked for. See `guards_worst_path` in configuration.cpp.
bool has_lost_worst_path(const TrainingState& training);

}  // namespace pfsddp::engine
