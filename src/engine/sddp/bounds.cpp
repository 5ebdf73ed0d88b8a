#include "engine/sddp/bounds.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::engine {
namespace {

std::vector<double> lowest_root_point(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  return lowest_point(graph, training.policy.at(PolicyGraph::root),
                      trial_point(graph, PolicyGraph::root, graph.initial_state));
}

}  // namespace

LowerBounds lower_bounds(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  const std::vector<double> point = lowest_root_point(training);
  const Violation violation{point[graph.objectives.worst()] * graph.units.violation,
                            point[graph.objectives.expected()] * graph.units.violation};
  return {violation, cost_bounds_at(training, violation).back()};
}

std::vector<std::optional<double>> cost_bounds_at(const TrainingState& training, const Violation& violation) {
  const PolicyGraph& graph = training.graph;
  std::vector<double> point = lowest_root_point(training);
  point[graph.objectives.worst()] = violation.worst / graph.units.violation;
  point[graph.objectives.expected()] = violation.expected / graph.units.violation;
  const CutPool& costs = training.policy.at(PolicyGraph::root).pools[graph.objectives.cost()];
  std::vector<std::optional<double>> bounds;
  double best = costs.floor();
  for (int cuts = 0; cuts <= costs.size(); ++cuts) {
    if (cuts > 0) best = std::max(best, costs.evaluate(cuts - 1, point));
    bounds.push_back(std::isfinite(best) ? std::optional(best * graph.units.cost + 0) : std::nullopt);
  }
  return bounds;
}

bool limits_worst_path(const TrainingState& training) {
  const Objectives& objectives = training.graph.objectives;
  return training.policy.solves(objectives.worst()) ||
         (training.policy.solves(objectives.expected()) &&
          lowest_root_point(training)[objectives.expected()] == 0);
}

void state_bounds(const TrainingState& training, Result& result) {
  const Objectives& objectives = training.graph.objectives;
  const auto [violation, cost] = lower_bounds(training);
  result.cost_bound = cost;
  if (!training.graph.penalty) {
    result.violation_bound =
        training.policy.solves(objectives.worst()) ? violation.worst : violation.expected;
  }
  if (training.policy.carries_a_budget(objectives)) result.expected_violation_bound = violation.expected;
  result.violation_price = training.saved_violation_price();
  result.cost_bound_proven = training.configuration.optimality_cuts_stay_valid || result.violation_bound == 0;
}

TrialPoint initial_point(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  const std::vector<double> lowest = lowest_root_point(training);
  TrialPoint point = trial_point(graph, PolicyGraph::root, graph.initial_state);
  for (const Level level : graph.objectives.budgets()) {
    if (graph.objectives.is(level, ObjectiveKind::worst_violation)) point.budget[level] = lowest[level];
  }
  return point;
}

void add_objectives_if_needed(TrainingState& training) {
  if (!training.configuration.has_budgets) return;
  const TrialPoint start = initial_point(training);
  std::vector<Level>& levels = training.policy.levels;
  for (const Level level : training.graph.objectives.budgets()) {
    if (start.budget[level] > 0 && !training.policy.solves(level + 1))
      levels.insert(std::ranges::upper_bound(levels, level), level + 1);
  }
}

}  // namespace pfsddp::engine
