// The table of values as a picture.
#pragma once

#include <string>

#include "engine/types/decision.hpp"

namespace pfsddp::report {

// For each state and Markov node, its marginal value by stage and level, and beside it any future violation.
std::string values_svg(const Problem& problem, const ValueTable& table);

}  // namespace pfsddp::report
