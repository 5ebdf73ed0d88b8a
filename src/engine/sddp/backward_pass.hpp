// The backward pass: lines 12 to 20 of Algorithm 1.
#pragma once

#include "engine/sddp/forward_pass.hpp"

namespace pfsddp::engine {

// Adds cuts at the forward pass's trial points, from the last subproblem to the first. The result also covers
// the cuts and failures of that pass.
BackwardResult backward_pass(TrainingState& training, const ForwardResult& forward);

}  // namespace pfsddp::engine
