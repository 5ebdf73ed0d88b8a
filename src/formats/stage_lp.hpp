// A stage's two LPs, as they stand before any cut has been learned.
#pragma once

#include "formats/named_lp.hpp"
#include "problem/problem.hpp"

namespace pfsddp::formats {

enum class Step { violation = 1, cost = 2 };

// With s the slacks of the hard rows and w their weights, subject to the stage's rows and bounds:
//
//   Step::violation   minimise  w's + future_violation
//   Step::cost        optimise  discount x cost + future_cost   s.t.  w's + future_violation <= budget
//
// `stage` and `outcome` are positions. Incoming states are fixed at their initial values. `budget` is a
// column.
NamedLp stage_lp(const Problem& problem, int stage, int outcome, Step step);

}  // namespace pfsddp::formats
