// From the nodes of a rollout to whole scenarios, and to those that show each violated hard constraint.
#pragma once

#include <span>

#include "engine/sddp/scenario_tree.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// The sums and records along the path to `leaf`, a node of the last layer.
ScenarioRecord scenario_at(const Problem& problem, const Layers& layers, const ScenarioNode& leaf);

// `primal` follows the subproblem's columns.
std::vector<RowViolation> violations_in(const Subproblem& subproblem, std::span<const double> primal);
std::vector<std::vector<double>> inner_states_in(const PolicyGraph& graph, const Subproblem& subproblem,
                                                 std::span<const double> primal);

// The point's state in the user's units.
std::vector<double> unscaled_state(const PolicyGraph& graph, const TrialPoint& point);

// Takes in the paths that reach the end and meet the ordinary constraints.
void add_witnesses(const PolicyGraph& graph, const Layers& layers, Witnesses& witnesses);

// Takes in the worst violations of `searched`, another evaluation of the same policy. No mean changes.
void add_worst_paths(const Evaluation& searched, Evaluation& evaluation);

}  // namespace pfsddp::engine
