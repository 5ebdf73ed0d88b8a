// Reads a value function at one point.
#pragma once

#include "engine/sddp/training_state.hpp"
#include "engine/types/decision.hpp"

namespace pfsddp::engine {

// The function's optimality cuts are in the money of stage `from`, and the outlook is in that of stage `to`.
// A negative stage stands for the start.
Outlook outlook_at(const TrainingState& training, const ValueFunction& function, const TrialPoint& point,
                   int from, int to);

}  // namespace pfsddp::engine
