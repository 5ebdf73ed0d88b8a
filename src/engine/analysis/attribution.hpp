// Chooses, for each violated rule, the largest part of the problem on which it can afford to examine it.
#pragma once

#include "engine/analysis/inquiry.hpp"
#include "engine/types/explanation.hpp"

namespace pfsddp::engine {

// The result has an evaluation.
std::vector<Attribution> attribute_violations(const Inquiry& inquiry, const Result& result);

}  // namespace pfsddp::engine
