// Finds the smallest lattice that a tree or a lattice unfolds from.
#pragma once

#include "formats/read/lower/sketch.hpp"

namespace pfsddp::reader {

// From the last stage up, makes one outcome of those with the same numbers and the same future, and one node
// of those with the same distribution. So a stage whose draws ignore the past ends up with one distribution,
// however it was written. Also rescales each distribution to 1, and drops the outcomes that no distribution
// or scenario holds. The changes must be sorted.
//
// In a cycle, the nodes that follow the last stage stay apart from those that follow the stage before.
void merge_equals(Sketch& sketch);

}  // namespace pfsddp::reader
