// From the multipliers that prove an infeasibility to the problem's own rows and bounds.
#pragma once

#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "engine/graph/policy_graph.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// The order of Conflict::members.
struct ByStage {
  bool operator()(const ConflictMember& a, const ConflictMember& b) const {
    return std::tie(a.stage, a.outcome, a.kind, a.position) <
           std::tie(b.stage, b.outcome, b.kind, b.position);
  }
};

// The proof behind an induced constraint: rows and bounds of one subproblem, and the proofs behind those of
// its own induced constraints that have a multiplier.
struct Certificate {
  std::vector<ConflictMember> members{};
  std::vector<std::shared_ptr<const Certificate>> because{};
};

// The constraints and bounds of the subproblem that have a multiplier. `dual` and `reduced_cost` follow its
// rows and columns.
std::vector<ConflictMember> members_in(const PolicyGraph& graph, const Subproblem& subproblem, int outcome,
                                       std::span<const double> dual, std::span<const double> reduced_cost);

// The columns of the subproblem whose size in `primal` is at least `far`.
std::vector<ConflictMember> growing_columns(const PolicyGraph& graph, const Subproblem& subproblem,
                                            int outcome, std::span<const double> primal, double far);

// All that `certificate` rests on.
Conflict conflict_from(const Certificate& certificate);

// Where only whole values make a subproblem infeasible, there are no duals to go by. So these are all of its
// ordinary constraints and its integer columns.
std::vector<ConflictMember> members_with_integers(const PolicyGraph& graph, const Subproblem& subproblem,
                                                  int outcome);

}  // namespace pfsddp::engine
