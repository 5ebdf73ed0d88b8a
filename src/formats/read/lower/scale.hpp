// Multiplies what an outcome counts in the objectives.
#pragma once

#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// Turns each Period::factors into changes of its outcome's costs, and of the weights of its hard rows. The
// rows must have their weights.
void scale_outcomes(Sketch& sketch);

}  // namespace pfsddp::reader
