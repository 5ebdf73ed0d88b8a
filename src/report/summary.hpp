// The answer to a planner's three questions: are the hard constraints met, what does it cost, how sure is
// that.
#pragma once

#include <string>

#include "engine/types/result.hpp"
#include "problem/problem.hpp"
#include "report/context.hpp"

namespace pfsddp::report {

// For a run that has a policy or bounds to show. failure_of() speaks for the others.
std::string summary_text(const Problem& problem, const Result& result, const Context& context = {},
                         bool color = false);

}  // namespace pfsddp::report
