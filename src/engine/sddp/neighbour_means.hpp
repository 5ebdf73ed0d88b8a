// An acceleration: better trial points for a large tree with many states.
//
// Under rough cuts, a decision empties some states and fills others, and a cut made at such an extreme is of
// little use anywhere else. The states that good decisions reach lie in between. So a trial point is replaced
// by the mean of the recent ones whose future cost is most like its own. That keeps dear paths apart from
// cheap ones, while their extremes cancel.
#pragma once

#include <deque>
#include <vector>

#include "engine/policy/policy.hpp"

namespace pfsddp::engine {

class NeighbourMeans {
 public:
  explicit NeighbourMeans(const PolicyGraph& graph) : graph_(graph), recent_(graph.subproblems.size()) {}

  // Remembers the points, which belong to one subproblem, and returns their means.
  std::vector<TrialPoint> means_for(const Policy& policy, std::vector<TrialPoint> points);

 private:
  struct Visit {
    TrialPoint point;
    double future_cost = 0;
  };

  const PolicyGraph& graph_;
  std::vector<std::deque<Visit>> recent_;  // By subproblem.
};

}  // namespace pfsddp::engine
