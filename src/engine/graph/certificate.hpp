// From the multipliers that prove an infeasibility to the problem's own rows and bounds.
#pragma once

#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "engine/graph/policy_graph.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// A smaller multiplier in a proof of infeasibility is rounding.
inline constexpr double least_telling_multiplier = 1e-8;

// The order of Conflict::culprits.
struct ByStage {
  bool operator()(const ConflictMember& a, const ConflictMember& b) const {
    return std::tie(a.stage, a.outcome, a.kind, a.position) <
           std::tie(b.stage, b.outcome, b.kind, b.position);
  }
};

// Why some states are impossible: rows and bounds of one subproblem, and the cuts that later ones gave it.
struct Certificate {
  std::vector<ConflictMember> members{};
  std::vector<std::shared_ptr<const Certificate>> because{};
};

// The laws and bounds of subproblem `t` that have a multiplier. `dual` and `reduced_cost` follow its rows
// and columns.
std::vector<ConflictMember> members_in(const PolicyGraph& graph, int t, int outcome,
                                       std::span<const double> dual, std::span<const double> reduced_cost);

// The columns of subproblem `t` whose size in `primal` is at least `far`.
std::vector<ConflictMember> runaways_in(const PolicyGraph& graph, int t, int outcome,
                                        std::span<const double> primal, double far);

// All that `reason` rests on.
Conflict conflict_from(const Certificate& reason);

}  // namespace pfsddp::engine
