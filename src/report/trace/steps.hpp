// The lines that a trace shows for one solve of a stage.
#pragma once

#include <string>
#include <string_view>

#include "report/trace/algebra.hpp"

namespace pfsddp::report {

// `label` in a column, and `body` beside it, broken at spaces so as to fit a projector.
std::string labelled(int indent, std::string_view label, std::string_view body);

// Each step with its s*, its beta*, and either the decision or what a cut is made of.
std::string steps_text(const Problem& problem, const FutureLabels& futures, Method method,
                       const trace::Solve& solve, int indent);

}  // namespace pfsddp::report
