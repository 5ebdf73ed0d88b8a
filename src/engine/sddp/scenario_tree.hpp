// A part of the scenario tree, with the decisions taken on it.
#pragma once

#include <vector>

#include "engine/stage/stage_solver.hpp"
#include "engine/types/records.hpp"

namespace pfsddp::engine {

// One node of the scenario tree.
struct ScenarioNode {
  int parent = 0;  // In the layer before. The children of one parent are neighbours.
  int outcome = 0;
  double weight = 1;         // Its probability, or the number of sampled paths through it.
  std::vector<int> paths{};  // Which those are.
  Purpose purpose = Purpose::decide;

  int tree_node = 0;  // See TreeDuals. Negative off the tree. Until it is tallied, its parent's.
  TrialPoint next{};
  // Of this subproblem alone, in the user's units. The cost is discounted to the start.
  double cost = 0;
  double violation = 0;
  bool broke_constraints = false;
  // For a decision, in the user's units. The states are those passed on between joined stages.
  std::vector<RowViolation> violations{};
  std::vector<std::vector<double>> inner_states{};
  std::vector<StageRecord> records{};  // By part, if asked for.
};

// Layer 0 holds the start alone. Layer t + 1 holds the visits to subproblem t.
using Layers = std::vector<std::vector<ScenarioNode>>;

// Every outcome of `subproblem` after each of `parents`.
inline std::vector<ScenarioNode> all_children(const Subproblem& subproblem,
                                              const std::vector<ScenarioNode>& parents) {
  std::vector<ScenarioNode> children;
  for (int parent = 0; parent < count(parents); ++parent) {
    for (const Realization& realization : subproblem.distributions[parents[parent].next.node]) {
      children.push_back({parent,
                          realization.outcome,
                          parents[parent].weight * realization.probability,
                          {},
                          parents[parent].purpose});
    }
  }
  return children;
}

}  // namespace pfsddp::engine
