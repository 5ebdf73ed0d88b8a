#include "engine/graph/certificate.hpp"

#include <cmath>
#include <set>

#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {

std::vector<ConflictMember> members_in(const PolicyGraph& graph, const Subproblem& subproblem, int outcome,
                                       std::span<const double> dual, std::span<const double> reduced_cost) {
  using Kind = ConflictMember::Kind;
  std::vector<ConflictMember> members;
  for (const Part& part : subproblem.parts) {
    const Stage& stage = graph.problem->stages[part.stage];
    for (int i = 0; i < count(stage.rows); ++i) {
      if (std::abs(dual[part.first_row + i]) > tolerance::certificate_multiplier) {
        members.push_back({Kind::row, part.stage, outcome, i});
      }
    }
    for (ColumnIndex j(part.stage == 0 ? 0 : stage.incoming); j < stage.columns.end_index(); ++j) {
      const double multiplier = reduced_cost[part.column[j]];
      if (std::abs(multiplier) <= tolerance::certificate_multiplier) continue;
      if (j.value < stage.incoming) {
        members.push_back({Kind::initial_state, 0, -1, j.value});
      } else {
        members.push_back(
            {multiplier > 0 ? Kind::lower_bound : Kind::upper_bound, part.stage, outcome, j.value});
      }
    }
  }
  return members;
}

std::vector<ConflictMember> members_with_integers(const PolicyGraph& graph, const Subproblem& subproblem,
                                                  int outcome) {
  std::vector<ConflictMember> members;
  for (const Part& part : subproblem.parts) {
    const Stage& stage = graph.problem->stages[part.stage];
    const StageValues values = realize(stage, outcome);
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (values.weight[i] == 0 && applies(values, i))
        members.push_back({ConflictMember::Kind::row, part.stage, outcome, i.value});
    }
    for (const ColumnIndex j : stage.integers)
      members.push_back({ConflictMember::Kind::integer, part.stage, outcome, j.value});
  }
  return members;
}

std::vector<ConflictMember> growing_columns(const PolicyGraph& graph, const Subproblem& subproblem,
                                            int outcome, std::span<const double> primal, double far) {
  std::vector<ConflictMember> members;
  for (const Part& part : subproblem.parts) {
    for (ColumnIndex j(graph.problem->stages[part.stage].incoming); j < part.column.end_index(); ++j) {
      const double value = primal[part.column[j]];
      if (std::abs(value) < far) continue;
      members.push_back({value > 0 ? ConflictMember::Kind::rises : ConflictMember::Kind::falls, part.stage,
                         outcome, j.value});
    }
  }
  return members;
}

Conflict conflict_from(const Certificate& certificate) {
  std::set<ConflictMember, ByStage> members;
  std::set<const Certificate*> seen;
  std::vector<const Certificate*> pending{&certificate};
  while (!pending.empty()) {
    const Certificate* next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    members.insert(next->members.begin(), next->members.end());
    for (const auto& cause : next->because) pending.push_back(cause.get());
  }
  if (members.empty()) return {};
  return {members.rbegin()->stage, members.rbegin()->outcome, {members.begin(), members.end()}};
}

}  // namespace pfsddp::engine
