// A safeguard for a state at the very edge of a stage's feasible set.
//
// Induced constraints steer the policy exactly to that edge, so the state may lie outside it by a rounding
// error. That is too little for another induced constraint, but enough for the solver to find no solution.
// The stage is then solved with its rows widened by just that much. Its cuts stay valid, as a relaxation's.
#pragma once

#include <optional>

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Each row's violation in the elastic LP's solution, plus `padding`. None if the solver fails, or the stage
// is further from feasible than tolerance::infeasibility.
std::optional<Relaxation> find_relaxation(StageSolve& stage, double padding);

}  // namespace pfsddp::engine
