// Reads a value function at one point.
#pragma once

#include "engine/sddp/training_state.hpp"
#include "engine/types/decision.hpp"

namespace pfsddp::engine {

// The function's cuts are in the money of a stage whose discount is `from`, and the outlook is in that of one
// whose discount is `to`.
Outlook outlook_at(const TrainingState& training, const ValueFunction& function, const TrialPoint& point,
                   double from, double to);

}  // namespace pfsddp::engine
