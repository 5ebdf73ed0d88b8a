#include "engine/policy/policy.hpp"

#include <cassert>

namespace pfsddp::engine {

Policy empty_policy(const PolicyGraph& graph, std::vector<Level> levels, Safeguards safeguards) {
  assert(std::ranges::is_sorted(levels) && levels.back() == graph.objectives.cost());
  Policy policy{.levels = std::move(levels), .safeguards = std::move(safeguards)};
  for (int t = 0; t <= graph.terminal(); ++t) {
    const int nodes = t == graph.terminal() ? 1 : count(graph.subproblems[t].distributions);
    policy.value_functions.emplace_back(nodes, empty_value_function(graph, t));
  }
  return policy;
}

}  // namespace pfsddp::engine
