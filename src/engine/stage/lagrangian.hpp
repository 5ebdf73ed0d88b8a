// The Lagrangian relaxation of a stage with integers, in which its incoming state and its budgets have
// prices.
//
// With u the use of each earlier budget, any slopes g and multipliers L >= 0 give
//
//   phi(g, L) = min  objective - g'x + L'u      over whole decisions, and all x in the states' domains,
//
// and so the minorant  phi + g'x - L'B  of the stage's value at any state x and budgets B. The best of these
// at a trial point is the value's convex envelope there.
#pragma once

#include <optional>

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// The minorant that has the slopes and the multipliers of `like`. None if phi is not finite.
std::optional<Affine> lagrangian_minorant(StageSolve& stage, StageLp& lp, const Affine& like);

// Raises `start` at the trial point by cutting planes on the dual, toward the stage's `value` there. No
// multiplier passes its price.
Affine best_lagrangian_minorant(StageSolve& stage, StageLp& lp, Affine start, double value,
                                const PerObjective<double>& prices);

// A function that is positive at the trial state, and not at any state that has a whole decision. None if the
// trial state is a mix of such states, so that no affine function can do that.
std::optional<Affine> separating_function(StageSolve& stage, StageLp& lp);

// Gives the LP's incoming state `k` its whole domain, until the next `prepare`, and adds it to `integers` if
// it is one.
void free_state(const StageSolve& stage, StageLp& lp, int k, std::vector<lp::IntegerColumn>& integers);

// The trial state and the stage's finite budgets, as a point of cut space.
std::vector<double> point_with_budgets(const StageSolve& stage, Level level);

}  // namespace pfsddp::engine
