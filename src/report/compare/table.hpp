// A comparison as people read it.
#pragma once

#include <string>

#include "engine/types/comparison.hpp"

namespace pfsddp::report {

// The table of the methods, and what a reader must know to judge it.
std::string comparison_text(const Problem& problem, const Comparison& comparison);

}  // namespace pfsddp::report
