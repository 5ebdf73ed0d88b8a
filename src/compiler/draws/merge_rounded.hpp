// Makes one outcome of those that differ only by rounding, as 50 x 0.9 x 1.1 and 50 x 1.1 x 0.9 do.
#pragma once

#include "compiler/draws/outcomes.hpp"

namespace pfsddp::compiler {

// Numbers of one cell are taken for equal if they lie within their bounds on rounding of each other, and the
// one with the fewest digits then stands for all. A number that is merged with no other keeps every bit.
// False if nothing is merged.
bool merge_rounded(StageOutcomes& outcomes, const std::vector<bool>& computed_cells, RoundingErrors& errors);

}  // namespace pfsddp::compiler
