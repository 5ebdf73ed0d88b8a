#include "engine/sddp/trajectories.hpp"

#include <algorithm>

namespace pfsddp::engine {
namespace {

std::shared_ptr<const Trajectory> trajectory_of(const PolicyGraph& graph,
                                                const std::vector<const ScenarioNode*>& path) {
  auto trajectory = std::make_shared<Trajectory>();
  for (int layer = 1; layer < count(path); ++layer) {
    const ScenarioNode& node = *path[layer];
    const TrialPoint& point = path[layer - 1]->next;
    const Subproblem& subproblem = graph.subproblems[point.node.subproblem];
    trajectory->outcomes.insert(trajectory->outcomes.end(), subproblem.parts.size(), node.outcome);
    trajectory->incoming.push_back(unscaled_state(graph, point));
    trajectory->incoming.insert(trajectory->incoming.end(), node.inner_states.begin(),
                                node.inner_states.end());
    for (const RowViolation& violation : node.violations)
      trajectory->violations.emplace_back(violation).stage +=
          graph.turn_after(layer - 1) * cycle_length(*graph.problem);
  }
  trajectory->incoming.front() = graph.problem->initial_state;  // The extensive form's nodes hold no state.
  return trajectory;
}

}  // namespace

ScenarioRecord scenario_at(const Problem& problem, const Layers& layers, const ScenarioNode& leaf) {
  ScenarioRecord scenario{.violations = std::vector<double>(tier_count(problem))};
  scenario.worst_violations = scenario.violations;
  const ScenarioNode* node = &leaf;
  for (int layer = count(layers) - 1; layer > 0; node = &layers[--layer][node->parent]) {
    scenario.cost += node->cost;
    for (int tier = 0; tier < tier_count(problem); ++tier)
      scenario.violations[tier] += node->violation_of(tier);
    for (int tier = 0; tier < count(node->worst_only_violations); ++tier)
      scenario.worst_violations[tier] += node->worst_only_violations[tier];
    scenario.broke_constraints = scenario.broke_constraints || node->broke_constraints;
    for (int p = count(node->records) - 1; p >= 0; --p) scenario.stages.push_back(&node->records[p]);
  }
  for (int tier = 0; tier < tier_count(problem); ++tier)
    scenario.worst_violations[tier] += scenario.violations[tier];
  std::ranges::reverse(scenario.stages);
  return scenario;
}

std::vector<RowViolation> violations_in(const Subproblem& subproblem, std::span<const double> primal) {
  std::vector<RowViolation> violations;
  for (int k = 0; k < count(subproblem.slacks); ++k) {
    const double slack = primal[subproblem.slacks[k]];
    if (slack > tolerance::shown_slack)
      violations.emplace_back(subproblem.unit_violations[k]).amount *= slack;
  }
  return violations;
}

std::vector<std::vector<double>> inner_states_in(const PolicyGraph& graph, const Subproblem& subproblem,
                                                 std::span<const double> primal) {
  std::vector<std::vector<double>> states;
  for (const Part& part : std::span(subproblem.parts).subspan(1)) {
    std::vector<double>& state = states.emplace_back();
    for (ColumnIndex j; j.value < graph.problem->stages[part.stage].incoming; ++j)
      state.push_back(primal[part.column[j]] * graph.units.column[part.stage][j]);
  }
  return states;
}

std::vector<double> unscaled_state(const PolicyGraph& graph, const TrialPoint& point) {
  const auto& units = graph.units.column[graph.subproblems[point.node.subproblem].first_stage()];
  const std::vector<double>& state = point.state;
  std::vector<double> unscaled(state.size());
  std::transform(state.begin(), state.end(), units.begin(), unscaled.begin(), std::multiplies{});
  return unscaled;
}

void add_witnesses(const PolicyGraph& graph, const Layers& layers, Witnesses& witnesses) {
  std::vector<const ScenarioNode*> path(layers.size());
  for (const ScenarioNode& leaf : layers.back()) {
    if (leaf.next.node.subproblem != graph.terminal() && !graph.comes_round(leaf.next.node)) return;
    path.back() = &leaf;
    for (int t = count(path) - 1; t > 0; --t) path[t - 1] = &layers[t - 1][path[t]->parent];
    if (std::ranges::any_of(path, &ScenarioNode::broke_constraints)) continue;
    std::map<EntityIndex, double> totals;
    for (int layer = 1; layer < count(path); ++layer) {
      for (const RowViolation& violation : path[layer]->violations) {
        const EntityIndex entity = graph.problem->stages[violation.stage].rows[violation.row];
        totals[entity] += violation.amount / (1 + graph.turn_after(layer - 1));
        double& largest = witnesses[entity].largest[{violation.stage, violation.row}];
        largest = std::max(largest, violation.amount);
      }
    }
    std::shared_ptr<const Trajectory> trajectory;
    for (const auto& [entity, total] : totals) {
      Witness& witness = witnesses[entity];
      if (total <= witness.total * (1 + tolerance::relative_rounding)) continue;
      if (!trajectory) trajectory = trajectory_of(graph, path);
      witness.trajectory = trajectory;
      witness.total = total;
    }
  }
}

void add_worst_paths(const Evaluation& searched, Evaluation& evaluation) {
  for (int tier = 0; tier < count(evaluation.tiers); ++tier)
    evaluation.tiers[tier].worst = std::max(evaluation.tiers[tier].worst, searched.tiers[tier].worst);
  for (const auto& [entity, found] : searched.witnesses) {
    Witness& witness = evaluation.witnesses[entity];
    for (const auto& [place, amount] : found.largest)
      witness.largest[place] = std::max(witness.largest[place], amount);
    if (found.total <= witness.total) continue;
    witness.trajectory = found.trajectory;
    witness.total = found.total;
  }
}

}  // namespace pfsddp::engine
