#include "formats/write/policy_graph.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "problem/cycle.hpp"

namespace pfsddp::formats {
namespace {

// The changes that an outcome cannot make through a random variable.
using Shape = std::vector<std::tuple<Field, int, double>>;

Shape shape_of(const Stage& stage, const Outcome& outcome, bool with_matrix) {
  Shape shape;
  for (const Change& change : outcome.changes) {
    const double base = field_of(stage.base, change.field)[change.position];
    if (std::isfinite(change.value) != std::isfinite(base)) {
      shape.emplace_back(change.field, change.position, 0);
    } else if (with_matrix && change.field == Field::coefficient) {
      shape.emplace_back(change.field, change.position, change.value);
    }
  }
  std::ranges::sort(shape);
  return shape;
}

std::vector<std::vector<int>> outcomes_by_shape(const Stage& stage, bool with_matrix) {
  std::vector<std::vector<int>> groups;
  std::map<Shape, int> group_of;
  for (int k = 0; k < count(stage.outcomes); ++k) {
    const auto [group, is_new] =
        group_of.try_emplace(shape_of(stage, stage.outcomes[k], with_matrix), count(groups));
    if (is_new) groups.emplace_back();
    groups[group->second].push_back(k);
  }
  return groups;
}

// Equal for nodes that differ only by the rounding of their conditional probabilities.
std::vector<double> key_of(const GraphNode& node) {
  std::vector<double> key{static_cast<double>(node.subproblem), static_cast<double>(node.memory)};
  for (const Realization& realization : node.realizations) {
    int exponent = 0;
    const double fraction = std::frexp(realization.probability, &exponent);
    key.push_back(realization.outcome);
    key.push_back(std::ldexp(std::round(std::ldexp(fraction, 44)), exponent));
  }
  return key;
}

GraphStage graph_stage(const Stage& stage) {
  GraphStage graph{.subproblems = outcomes_by_shape(stage, true)};
  if (count(graph.subproblems) > most_matrices) {
    std::vector<std::vector<int>> fewer = outcomes_by_shape(stage, false);
    graph.has_products = fewer.size() < graph.subproblems.size();
    graph.subproblems = std::move(fewer);
  }
  std::vector<std::pair<int, int>> place(stage.outcomes.size());  // Its subproblem, and its position there.
  for (int s = 0; s < count(graph.subproblems); ++s) {
    for (int k = 0; k < count(graph.subproblems[s]); ++k) place[graph.subproblems[s][k]] = {s, k};
  }
  std::map<std::vector<double>, int> known;
  for (const std::vector<Realization>& distribution : stage.distributions) {
    std::map<std::pair<int, int>, std::vector<Realization>> groups;  // By memory and subproblem.
    for (const Realization& realization : distribution) {
      const auto [subproblem, position] = place[realization.outcome];
      groups[{stage.outcomes[realization.outcome].node, subproblem}].push_back(
          {position, realization.probability});
    }
    std::vector<Edge>& edges = graph.arrivals.emplace_back();
    for (auto& [group, realizations] : groups) {
      double total = 0;
      for (const Realization& realization : realizations) total += realization.probability;
      if (groups.size() == 1) total = 1;
      for (Realization& realization : realizations)
        realization.probability = std::min(1.0, realization.probability / total);
      GraphNode node{group.second, group.first, std::move(realizations)};
      const auto [entry, is_new] = known.try_emplace(key_of(node), count(graph.nodes));
      if (is_new) graph.nodes.push_back(std::move(node));
      edges.push_back({entry->second, std::min(1.0, total)});
    }
  }
  return graph;
}

// At least the number of random variables in the subproblem of these outcomes.
int count_random(const Stage& stage, const std::vector<int>& outcomes) {
  std::set<std::pair<Field, int>> changed;
  for (const int outcome : outcomes) {
    for (const Change& change : stage.outcomes[outcome].changes)
      changed.emplace(change.field, change.position);
  }
  return outcomes.size() == 1 ? 0 : count(changed);
}

}  // namespace

PolicyGraph policy_graph(const Problem& problem) {
  PolicyGraph graph;
  for (const Stage& stage : problem.stages) graph.push_back(graph_stage(stage));
  return graph;
}

double size_of(const PolicyGraph& graph, const Problem& problem) {
  std::set<EntityIndex> states;  // Every subproblem declares them all.
  for (const Stage& stage : problem.stages)
    states.insert(stage.columns.begin(), stage.columns.begin() + stage.incoming);
  double size = 0;
  for (int t = 0; t < count(graph); ++t) {
    const Stage& stage = problem.stages[t];
    const int next = stage_after(problem, t);
    std::vector<double> random;
    for (const std::vector<int>& outcomes : graph[t].subproblems) {
      random.push_back(count_random(stage, outcomes));
      size += 2.0 * (count(states) + count(stage.columns)) + count(stage.rows) + count(stage.matrix.column);
    }
    for (const GraphNode& node : graph[t].nodes) {
      size += count(node.realizations) * (1 + random[node.subproblem]);
      if (next < count(graph)) size += count(graph[next].arrivals[node.memory]);
    }
  }
  return size;
}

}  // namespace pfsddp::formats
