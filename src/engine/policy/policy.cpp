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
  // Where only hard constraints limit the cost, the cuts need multipliers on their budgets. The factors are
  // round.
  for (const double factor : {0.0, 1.0, 1e2, 1e4}) {
    std::vector<double> prices(graph.objectives.tiers());
    for (int tier = 0; tier < count(prices); ++tier)
      prices[tier] = factor * policy.safeguards.price[cost][Objectives::expected(tier)];
    const std::map<GraphNode, StationaryBound> bounds = stationary_bounds(graph, prices);
    for (const auto& [node, bound] : bounds) {
      Affine own{bound.intercept, std::vector<double>(first_state_coordinate(graph))};
      own.slope.insert(own.slope.end(), bound.slopes.begin(), bound.slopes.end());
      Affine cut;
      cut.add(graph.discount_of(node), own);
      for (int tier = 0; tier < count(prices); ++tier) cut.slope[policy.leading(tier)] = -prices[tier];
      policy.at(node).pools[cost].add(cut);
    }
    if (!bounds.empty() || graph.penalty || !has_hard_rows(*graph.problem)) return;
  }
}

}  // namespace pfsddp::engine
