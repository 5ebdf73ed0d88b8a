// The last check of a sketch's numbers, after all the arithmetic that its reader did.
#pragma once

#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// Makes a bound infinite from 1e20 outwards. Refuses any other such number, and bounds that cross. Afterwards
// the base is each stage's first outcome, and changes are sorted, and differ from the base.
void settle_numbers(Sketch& sketch);

// Warns of settled numbers beside which others would drown in the solver's tolerances.
void warn_of_sizes(const Sketch& sketch, DiagnosticLog& log);

}  // namespace pfsddp::reader
