// From an LP's solution back to one of the problem's own stages, in the user's units.
#pragma once

#include <span>

#include "engine/graph/policy_graph.hpp"
#include "engine/types/records.hpp"

namespace pfsddp::engine {

// `primal` and `dual` follow the subproblem's columns and rows. Costs and violations are computed from
// `values`, the problem's own numbers, and not taken from the LP. Every row and bound is checked against
// them. An ordinary constraint may be violated only if `elastic`.
StageRecord record_of(const PolicyGraph& graph, const Part& part, const StageValues& values,
                      std::span<const double> primal, std::span<const double> dual, bool elastic);

double weighted_violation(const StageValues& values, const StageRecord& record);

}  // namespace pfsddp::engine
