// From an LP's solution back to one of the problem's own stages, in the user's units.
#pragma once

#include <span>

#include "engine/graph/policy_graph.hpp"
#include "engine/types/records.hpp"

namespace pfsddp::engine {

// A solution of a subproblem. The vectors follow its columns and rows.
struct SubproblemSolution {
  std::span<const double> primal{}, dual{};
  // Empty, or one number for each row for each entry of StageStatistics::changes, end to end.
  std::span<const double> changes{};
};

// Costs and violations are computed from
// `values`, the problem's own numbers, and not taken from the LP. Every row and bound is checked against
// them. An ordinary constraint may be violated only if `elastic`.
StageRecord record_of(const PolicyGraph& graph, const Part& part, const StageValues& values,
                      const SubproblemSolution& solution, bool elastic);

// By tier.
std::vector<double> weighted_violations(const Problem& problem, const Stage& stage, const StageValues& values,
                                        const StageRecord& record);

}  // namespace pfsddp::engine
