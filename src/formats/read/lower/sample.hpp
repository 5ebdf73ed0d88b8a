// Replaces the large distributions of a sketch by samples, for --samples.
#pragma once

#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// Each distribution of more than `sampling.size` outcomes becomes a stratified sample of that many. The
// sketch must have passed merge_equals(), and does so again.
void sample_outcomes(Sketch& sketch, const Sampling& sampling);

}  // namespace pfsddp::reader
