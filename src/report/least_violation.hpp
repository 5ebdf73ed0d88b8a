// The sentences that say how much a policy violates, tier by tier, what is proven of that, and what more
// violation would save. Each line is indented, and ends in a newline.
#pragma once

#include <string>

#include "report/context.hpp"

namespace pfsddp::report {

// The amounts of the evaluation, and how much of them is unavoidable.
std::string amounts_text(const Problem& problem, const Result& result, const Context& context);

// What every policy violates at least. Empty if nothing is proven.
std::string proven_text(const Problem& problem, const Result& result);

// The evaluation's worst violation in the first tier that has any: `4`, or `4 (priority 2)`. Empty if none
// has.
std::string worst_violation_text(const Problem& problem, const Evaluation& evaluation);

// What the policy pays for violation, and what the first further unit would save. It may be empty.
std::string price_text(const Problem& problem, const Result& result, const Context& context);

}  // namespace pfsddp::report
