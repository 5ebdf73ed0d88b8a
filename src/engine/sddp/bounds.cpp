#include "engine/sddp/bounds.hpp"

#include <algorithm>
#include <cmath>

#include "engine/sddp/tracer.hpp"

namespace pfsddp::engine {
namespace {

std::vector<double> root_point(const Workspace& workspace) {
  return lowest_point(workspace.graph, workspace.policy.pools[0][0], {workspace.graph.initial_state});
}

}  // namespace

TrialPoint start_of(const Workspace& workspace) {
  return {workspace.graph.initial_state, root_point(workspace)[worst_level]};
}

void add_expected_level_if_needed(Workspace& workspace) {
  if (!workspace.policy.caps && start_of(workspace).budget > 0) {
    workspace.policy.levels = {worst_level, expected_level, cost_level};
  }
}

void update_bounds(Workspace& workspace, Lessons& lessons) {
  if (workspace.tracer != nullptr) workspace.tracer->tell(trace::Pass::bound);
  Policy& policy = workspace.policy;
  if (policy.caps) {
    // The paper's bound is the first stage's latest value. Its caps change, so an earlier one may not hold.
    policy.pools[0][0].families[cost_level] = make_pool(workspace.graph, 0).families[cost_level];
  }
  // The root's cuts change no decision, so they are no lesson.
  const Lessons before = lessons;
  const TrialPoint start = start_of(workspace);
  learn_at(workspace, 0, {start}, lessons);
  if (const TrialPoint raised = start_of(workspace); raised.budget > start.budget && !policy.caps) {
    add_expected_level_if_needed(workspace);
    learn_at(workspace, 0, {raised}, lessons);
  }
  lessons.new_cuts = before.new_cuts;
  lessons.lift = before.lift;
}

Violation violation_bounds(const Workspace& workspace) {
  const std::vector<double> point = root_point(workspace);
  const double unit = workspace.graph.units.violation;
  return {point[worst_level] * unit, point[expected_level] * unit};
}

std::vector<std::optional<double>> cost_bounds_at(const Workspace& workspace, const Violation& violation) {
  const Units& units = workspace.graph.units;
  std::vector<double> point = root_point(workspace);
  point[worst_level] = violation.worst / units.violation;
  point[expected_level] = violation.expected / units.violation;
  const CutFamily& costs = workspace.policy.pools[0][0].families[cost_level];
  std::vector<std::optional<double>> bounds;
  double best = costs.floor();
  for (int cuts = 0; cuts <= costs.size(); ++cuts) {
    if (cuts > 0) best = std::max(best, costs.demand(cuts - 1, point));
    bounds.push_back(std::isfinite(best) ? std::optional(best * units.cost + 0) : std::nullopt);
  }
  return bounds;
}

void state_bounds(const Workspace& workspace, Result& result) {
  const Policy& policy = workspace.policy;
  const Violation least = violation_bounds(workspace);
  result.cost_bound = cost_bounds_at(workspace, least).back();
  if (!workspace.graph.penalty) {
    result.violation_bound = policy.levels.front() == worst_level ? least.worst : least.expected;
  }
  if (policy.passes_budget()) result.expected_violation_bound = least.expected;
  result.cost_bound_proven = !policy.caps || result.violation_bound == 0;
}

}  // namespace pfsddp::engine
