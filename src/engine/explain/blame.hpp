// Chooses, for each violated rule, the largest part of the problem on which it can afford to examine it.
#pragma once

#include "engine/explain/inquiry.hpp"
#include "engine/explanation.hpp"

namespace pfsddp::engine {

// The result has an evaluation.
std::vector<Blame> blame_violations(const Inquiry& inquiry, const Result& result);

}  // namespace pfsddp::engine
