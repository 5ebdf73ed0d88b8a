// StochOptFormat, versions 0.1 to 1.0 -> sketch.
#pragma once

#include "formats/read/input/json.hpp"
#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// Stage t has the nodes that the root reaches in t steps, and an outcome for each of their realizations.
// What the edges of a node lack of 1 is the chance that the process ends there.
Sketch read_sof(const Json& file, bool with_validation, DiagnosticLog& log);

}  // namespace pfsddp::reader
