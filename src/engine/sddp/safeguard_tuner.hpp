// Adjusts the safeguards (stage/policy.hpp) to what an iteration showed.
#pragma once

#include "engine/sddp/backward_pass.hpp"

namespace pfsddp::engine {

// Each returns whether it changed anything.

// For lessons from positions that overspending led to. Where more was overspent than the errors in the cuts
// explain, budget is too cheap.
bool raise_prices(const Lessons& lessons, Safeguards& safeguards);

// For when nothing is left to learn and a gap is still open: the margin may be what loosens the cuts.
bool narrow_margin(Safeguards& safeguards);

// For when cuts at the edge of the box keep failing to bound a step.
bool widen_box(Safeguards& safeguards);

}  // namespace pfsddp::engine
