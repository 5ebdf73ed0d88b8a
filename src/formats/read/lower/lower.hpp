// Sketch -> problem.
#pragma once

#include <vector>

#include "formats/read/lower/hard.hpp"
#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// Cuts the sketch into stages. A column that a later stage reads becomes a state, and each stage in between
// hands it on through an internal column and row. Afterwards only the sketch's scenarios are of use.
Problem lower(Sketch& sketch, const std::vector<HardPattern>& hard, const std::optional<Sampling>& sampling,
              DiagnosticLog& log);

}  // namespace pfsddp::reader
