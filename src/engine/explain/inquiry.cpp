#include "engine/explain/inquiry.hpp"

#include <utility>

namespace pfsddp::engine {

std::map<EntityIndex, double> Inquiry::weighted_misses(const Trail& trail) const {
  std::map<EntityIndex, double> totals;
  StageValues values;
  int realized = -1;
  for (const Miss& miss : trail.misses) {
    if (std::exchange(realized, miss.stage) != miss.stage)
      values = realize(problem.stages[miss.stage], trail.outcomes[miss.stage]);
    totals[rule_of(miss)] += values.weight[miss.row] * miss.amount;
  }
  return totals;
}

}  // namespace pfsddp::engine
