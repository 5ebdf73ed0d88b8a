// Whether a policy meets the hard constraints; if not, which it violates, where, when and by how much.
#pragma once

#include <string>

#include "engine/types/result.hpp"
#include "problem/problem.hpp"
#include "report/context.hpp"

namespace pfsddp::report {

// What follows `Hard constraints: ` in the summary. It claims no more than the run has proven.
std::string verdict_text(const Problem& problem, const Result& result, const Context& context);

// What follows `Constraints: ` in a simulation's summary: how many scenarios broke an ordinary constraint,
// which, and when.
std::string constraints_text(const Problem& problem, const Evaluation& evaluation, const Context& context);

}  // namespace pfsddp::report
