#include "engine/policy/policy.hpp"

#include <cassert>

#include "engine/graph/stationary_bound.hpp"

namespace pfsddp::engine {

Policy empty_policy(const PolicyGraph& graph, std::vector<Level> levels, Safeguards safeguards) {
  assert(std::ranges::is_sorted(levels) && levels.back() == graph.objectives.cost());
  Policy policy{.levels = std::move(levels), .safeguards = std::move(safeguards)};
  for (int t = 0; t <= graph.terminal(); ++t) {
    const int nodes = t == graph.terminal() ? 1 : count(graph.subproblems[t].distributions);
    policy.value_functions.emplace_back(nodes, empty_value_function(graph, t));
  }
  for (int t = 0; t < graph.terminal(); ++t)
    set_cost_floor(graph, t, graph.subproblems[t].cost_floor, policy);
  return policy;
}

void set_cost_floor(const PolicyGraph& graph, int t, double floor, Policy& policy) {
  for (GraphNode node{t}; node.markov < count(policy.value_functions[t]); ++node.markov)
    policy.at(node).pools[graph.objectives.cost()].set_floor(floor * graph.return_factor(node));
}

void bound_cycle(const PolicyGraph& graph, Policy& policy) {
  const Level cost = graph.objectives.cost();
  if (!graph.problem->cycle ||
      policy.at(graph.subproblems.back().successors.front()).pools[cost].is_bounded_below())
    return;
  for (const auto& [node, bound] : stationary_bounds(graph)) {
    Affine own{bound.intercept, std::vector<double>(first_state_coordinate(graph))};
    own.slope.insert(own.slope.end(), bound.slopes.begin(), bound.slopes.end());
    Affine cut;
    cut.add(graph.discount_of(node), own);
    policy.at(node).pools[cost].add(cut);
  }
}

}  // namespace pfsddp::engine
