// From the visits of a walk to whole scenarios, and to those that show each violated rule.
#pragma once

#include <span>

#include "engine/sddp/scenario_tree.hpp"

namespace pfsddp::engine {

// A smaller slack, in scaled units, is no miss. It is well above the margin that a budget gets for a cut.
inline constexpr double least_miss = 1e-5;

// The sums and records along the path to `leaf`, a visit of the last layer.
ScenarioRecord scenario_at(const Layers& layers, const ScenarioNode& leaf);

// `primal` follows the subproblem's columns.
std::vector<RowViolation> violations_in(const Subproblem& subproblem, std::span<const double> primal);
std::vector<std::vector<double>> inner_states_in(const PolicyGraph& graph, const Subproblem& subproblem,
                                                 std::span<const double> primal);

// The incoming state of subproblem `t`, in the user's units.
std::vector<double> unscaled_state(const PolicyGraph& graph, int t, std::span<const double> state);

// Takes in the paths that reach the last stage and obey the laws.
void add_witnesses(const PolicyGraph& graph, const Layers& layers, Witnesses& witnesses);

}  // namespace pfsddp::engine
