#include "engine/chain/culprits.hpp"

#include <cmath>
#include <set>

namespace pfsddp::engine {

std::vector<Culprit> culprits_in(const Chain& chain, int t, int outcome, std::span<const double> dual,
                                 std::span<const double> reduced_cost) {
  using Kind = Culprit::Kind;
  std::vector<Culprit> culprits;
  for (const Part& part : chain.subproblems[t].parts) {
    const Stage& stage = chain.problem->stages[part.stage];
    for (int i = 0; i < count(stage.rows); ++i) {
      if (std::abs(dual[part.first_row + i]) > least_telling_multiplier) {
        culprits.push_back({Kind::row, part.stage, outcome, i});
      }
    }
    for (ColumnIndex j(part.stage == 0 ? 0 : stage.incoming); j < stage.columns.end_index(); ++j) {
      const double multiplier = reduced_cost[part.column[j]];
      if (std::abs(multiplier) <= least_telling_multiplier) continue;
      if (j.value < stage.incoming) {
        culprits.push_back({Kind::initial_state, 0, -1, j.value});
      } else {
        culprits.push_back(
            {multiplier > 0 ? Kind::lower_bound : Kind::upper_bound, part.stage, outcome, j.value});
      }
    }
  }
  return culprits;
}

std::vector<Culprit> runaways_in(const Chain& chain, int t, int outcome, std::span<const double> primal,
                                 double far) {
  std::vector<Culprit> culprits;
  for (const Part& part : chain.subproblems[t].parts) {
    for (ColumnIndex j(chain.problem->stages[part.stage].incoming); j < part.column.end_index(); ++j) {
      const double value = primal[part.column[j]];
      if (std::abs(value) < far) continue;
      culprits.push_back(
          {value > 0 ? Culprit::Kind::rises : Culprit::Kind::falls, part.stage, outcome, j.value});
    }
  }
  return culprits;
}

Conflict conflict_from(const Reason& reason) {
  std::set<Culprit, ByStage> culprits;
  std::set<const Reason*> seen;
  std::vector<const Reason*> pending{&reason};
  while (!pending.empty()) {
    const Reason* next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    culprits.insert(next->culprits.begin(), next->culprits.end());
    for (const auto& cause : next->because) pending.push_back(cause.get());
  }
  if (culprits.empty()) return {};
  return {culprits.rbegin()->stage, culprits.rbegin()->outcome, {culprits.begin(), culprits.end()}};
}

}  // namespace pfsddp::engine
