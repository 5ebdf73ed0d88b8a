#include "engine/sddp/coverage.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace pfsddp::engine {
namespace {

// Of the children that lead to each node, the likeliest.
std::vector<ScenarioNode> likeliest_children(const PolicyGraph& graph,
                                             const std::vector<ScenarioNode>& parents) {
  std::map<GraphNode, ScenarioNode> best;
  for (int k = 0; k < count(parents); ++k) {
    const GraphNode node = parents[k].next.node;
    for (const auto& [outcome, probability] : graph.distribution_at(node)) {
      const double weight = parents[k].weight * probability;
      const auto [known, is_new] = best.try_emplace(graph.subproblems[node.subproblem].successors[outcome]);
      if (is_new || weight > known->second.weight) known->second = {k, outcome, weight};
    }
  }
  std::vector<ScenarioNode> children;
  children.reserve(best.size());
  for (auto& [successor, child] : best) children.push_back(std::move(child));
  std::ranges::stable_sort(children, {}, &ScenarioNode::parent);
  return children;
}

// Some nodes of a cycle are first reached in a later turn.
int turns_to_every_node(const PolicyGraph& graph) {
  std::set<GraphNode> seen;
  std::vector<GraphNode> fresh{PolicyGraph::root};
  int solved = -1;
  for (; graph.problem->cycle && !fresh.empty(); ++solved) {
    for (const GraphNode node : std::exchange(fresh, {})) {
      for (const Realization& realization : graph.distribution_at(node)) {
        const GraphNode next = graph.subproblems[node.subproblem].successors[realization.outcome];
        if (seen.insert(next).second) fresh.push_back(next);
      }
    }
  }
  return 1 + graph.turn_after(solved);
}

}  // namespace

Rollout cover_markov_nodes(TrainingState& training) {
  Rollout rollout = begin_rollout(training, Purpose::decide, 0, {turns_to_every_node(training.graph)});
  while (goes_on(training, rollout)) {
    // A point from which a child is infeasible is a trial point like any other, and gets its induced
    // constraint.
    add_layer(training, likeliest_children(training.graph, rollout.layers.back()), rollout, nullptr);
  }
  return rollout;
}

bool has_markov_nodes(const PolicyGraph& graph) {
  return std::ranges::any_of(
      graph.subproblems, [](const Subproblem& subproblem) { return subproblem.distributions.size() > 1; });
}

bool has_node_without_bound(const TrainingState& training) {
  const Level cost = training.graph.objectives.cost();
  return std::ranges::any_of(
      training.policy.value_functions | std::views::join,
      [&](const ValueFunction& function) { return !function.pools[cost].is_bounded_below(); });
}

}  // namespace pfsddp::engine
