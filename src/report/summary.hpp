// The text summary of a run: whether the hard constraints are met, the cost, and the bounds and gap.
#pragma once

#include <string>

#include "engine/types/result.hpp"
#include "problem/problem.hpp"
#include "report/context.hpp"

namespace pfsddp::report {

// For a run that has a policy or bounds to show. failure_of() describes the others.
std::string summary_text(const Problem& problem, const Result& result, const Context& context = {},
                         bool color = false);

}  // namespace pfsddp::report
