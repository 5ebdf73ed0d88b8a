// Why a run gave no policy, in the model's own names and lines.
#pragma once

#include <optional>

#include "base/diagnostic.hpp"
#include "engine/types/explanation.hpp"
#include "problem/problem.hpp"

namespace pfsddp::report {

// None unless the run ended infeasible, unbounded, too large or in a numerical failure.
// An `imported` problem has no `hard` statement, so the help names --hard.
std::optional<Diagnostic> failure_of(const Problem& problem, const Result& result, const Remedy& remedy = {},
                                     bool imported = false);

// That `option` needs the whole tree of a repeating model.
Diagnostic endless_tree(std::string_view option, std::string help);

}  // namespace pfsddp::report
