#include "engine/policy/value_function.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>

namespace pfsddp::engine {

bool TrialPoint::operator<(const TrialPoint& other) const {
  if (std::tie(node, state) != std::tie(other.node, other.state)) {
    return std::tie(node, state) < std::tie(other.node, other.state);
  }
  return std::ranges::lexicographical_compare(budget, other.budget);
}

TrialPoint trial_point(const PolicyGraph& graph, GraphNode node, std::vector<double> state) {
  return {node, std::move(state), PerObjective<double>(graph.objectives.size())};
}

TrialPoint scaled_trial_point(const PolicyGraph& graph, int stage, int markov, std::vector<double> state) {
  for (int k = 0; k < count(state); ++k) state[k] /= graph.units.column[stage][ColumnIndex(k)];
  return trial_point(graph, {graph.subproblem_of(stage), markov}, std::move(state));
}

ValueFunction empty_value_function(const PolicyGraph& graph, int subproblem) {
  if (subproblem == graph.terminal()) return {std::vector(first_state_coordinate(graph), CutPool({}, 0))};
  return empty_value_function(graph, graph.subproblems[subproblem]);
}

ValueFunction empty_value_function(const PolicyGraph& graph, const Subproblem& next) {
  const int first_state = first_state_coordinate(graph);
  ValueFunction function;
  for (Level level = 0; level < graph.objectives.size(); ++level) {
    std::vector<int> support;
    for (const Level budget : Objectives::budgets_before(level)) support.push_back(budget);
    for (int k = 0; k < next.incoming; ++k) support.push_back(first_state + k);
    function.pools.emplace_back(std::move(support), level == graph.objectives.cost() ? next.cost_floor : 0);
  }
  for (int block = 0; block < graph.blocks; ++block) {
    std::vector<int> support;
    for (int k = 0; k < next.incoming; ++k) {
      if (next.block_of_incoming.empty() || next.block_of_incoming[k] == block)
        support.push_back(first_state + k);
    }
    function.pools.emplace_back(std::move(support), 0);
  }
  return function;
}

std::vector<double> lowest_point(const PolicyGraph& graph, const ValueFunction& function,
                                 const TrialPoint& point) {
  assert(count(point.budget) == graph.objectives.size());
  std::vector<double> lowest(first_state_coordinate(graph));
  lowest.insert(lowest.end(), point.state.begin(), point.state.end());
  for (const Level level : graph.objectives.budgets()) {
    double by_block = 0;
    for (int block = 0; level == Objectives::expected(0) && block < graph.blocks; ++block)
      by_block += function.pools[block_coordinate(graph, block)].value(lowest);
    lowest[level] = std::max({point.budget[level], by_block, function.pools[level].value(lowest)});
  }
  return lowest;
}

TrialPoint with_least_budgets(const PolicyGraph& graph, const ValueFunction& function, TrialPoint point) {
  const std::vector<double> lowest = lowest_point(graph, function, point);
  for (const Level level : graph.objectives.budgets()) {
    if (graph.objectives.is(level, ObjectiveKind::worst_violation)) point.budget[level] = lowest[level];
  }
  return point;
}

// Along the budget, each cut is a falling line, and the floor is a level one. The next corner is where the
// first flatter line crosses the highest.
std::vector<BoundedPoint> corners_along(const CutPool& costs, std::vector<double> start, Level budget,
                                        double price) {
  struct Line {
    double height = 0;  // At the start.
    double fall = 0;
  };
  std::vector<Line> lines{{costs.floor(), 0}};
  for (int cut = 0; cut < costs.size(); ++cut)
    lines.push_back({costs.evaluate(cut, start), costs.multiplier(cut, budget)});
  Line highest = std::ranges::max(lines, {}, &Line::height);
  const double first = start[budget];
  std::vector<BoundedPoint> corners{{std::move(start), highest.height}};
  for (double reached = 0; highest.fall > price;) {
    const auto crossing = [&](const Line& line) {
      return line.fall < highest.fall ? (highest.height - line.height) / (highest.fall - line.fall)
                                      : infinity;
    };
    const Line next = std::ranges::min(lines, {}, crossing);
    if (!(crossing(next) < infinity)) {
      corners.push_back({corners.back().point, -infinity});
      break;
    }
    reached = std::max(reached, crossing(next));
    highest = next;
    corners.push_back({corners.back().point, highest.height - highest.fall * reached});
    corners.back().point[budget] = first + reached;
  }
  return corners;
}

}  // namespace pfsddp::engine
