// SMPS -> sketch.
#pragma once

#include "formats/read/lower/sketch.hpp"
#include "formats/read/smps/records.hpp"

namespace pfsddp::reader {

struct SmpsFiles {
  smps::File core, time, stoch;
};

// A stage's outcomes are all combinations of what the independent sources of chance do in it, or a sample of
// them.
Sketch read_smps(const SmpsFiles& files, const std::optional<Sampling>& sampling, DiagnosticLog& log);

}  // namespace pfsddp::reader
