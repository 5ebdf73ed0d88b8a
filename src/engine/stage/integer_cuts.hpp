// Minorants of a stage with integer decisions, after Zou, Ahmed and Sun (2019). Each objective in turn gets
// one, which starts from that of its relaxation and is raised at the trial point:
//
//   strengthened   the same slopes, with the highest intercept that they allow (lagrangian.hpp);
//   Lagrangian     better slopes too, up to the convex envelope of the value;
//   L-shaped       where all states are binary, a peak at the trial state that reaches the value itself,
//                  and is gone one flip away. With other states this falls back on the Lagrangian one.
//
// The cost is not convex in a budget B: as B grows it falls in jumps. But a decision uses the least B that
// its state allows, and no jump lies just above that. So for a high enough price L, the least of  cost + L x
// violation  is reached there, and  cost + L B >= that least  holds for every B and is exact at the least
// one. The prices are those of overspending, and rise in the same way until nothing is overspent.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Fills in the stage's result, by the kind that its purpose names. False, with nothing found, if the
// relaxation has no optimum, which the LP's own steps are left to explain.
bool find_integer_minorants(StageSolve& stage);

}  // namespace pfsddp::engine
