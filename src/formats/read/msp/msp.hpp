// MSPFormat -> sketch.
#pragma once

#include "formats/read/input/json.hpp"
#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// A constraint is of the latest stage among its terms, and all its numbers take the values of that stage's
// node. The nodes of stage 0 are equally likely.
Sketch read_msp(const Json& problem, const NamedStream& lattice, DiagnosticLog& log);

}  // namespace pfsddp::reader
