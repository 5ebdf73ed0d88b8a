// Finds the smallest lattice that a tree or a lattice unfolds from.
#pragma once

#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// From the last stage up, makes one outcome of those with the same numbers and the same future, and one node
// of those with the same lottery. So a stage whose draws ignore the past ends up with one lottery, however it
// was written. Also rescales each lottery to 1, and drops what neither a branch nor a scenario leads to.
// The changes must be sorted.
void merge_equals(Sketch& sketch);

}  // namespace pfsddp::reader
