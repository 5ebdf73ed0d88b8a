// From an LP's solution back to one of the problem's own stages, in the user's units.
#pragma once

#include <span>

#include "engine/chain/chain.hpp"
#include "engine/records.hpp"

namespace pfsddp::engine {

// `primal` and `dual` follow the subproblem's columns and rows. Costs and violations are computed from
// `values`, the problem's own numbers, and not taken from the LP. Laws are checked only if `lenient`.
StageRecord record_of(const Chain& chain, const Part& part, const StageValues& values,
                      std::span<const double> primal, std::span<const double> dual, bool lenient);

double weighted_violation(const StageValues& values, const StageRecord& record);

}  // namespace pfsddp::engine
