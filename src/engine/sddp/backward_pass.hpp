// The backward pass: cuts at trial positions.
#pragma once

#include <array>
#include <vector>

#include "engine/sddp/workspace.hpp"

namespace pfsddp::engine {

// By subproblem: the positions at which to solve it.
using Trials = std::vector<std::vector<TrialPoint>>;

// What a pass learned.
struct Lessons {
  std::array<int, level_count> new_cuts{};
  std::array<double, level_count> lift{};  // How far they raised the functions at their own positions.
  ByBudget overspent{};                    // Times its price.
  // Where steps that were unbounded would go. Cuts there are what can bound them.
  std::vector<std::pair<int, TrialPoint>> far_trials{};
  bool artificially_bounded = false;
  bool failed = false;  // The solver gave up on some outcome, and a cut was lost.

  [[nodiscard]] int new_feasibility_cuts() const {
    return new_cuts[law_level] + new_cuts[worst_level] + new_cuts[expected_level];
  }
  [[nodiscard]] bool any_cut() const { return new_feasibility_cuts() + new_cuts[cost_level] > 0; }
  [[nodiscard]] bool any_overspending() const { return overspent != ByBudget{}; }
};

// Solves subproblem `t` at each position, for every outcome that can follow it, and keeps the cuts that lift
// a function there. Any other node whose outcomes are all among those gets its cuts too.
void learn_at(Workspace& workspace, int t, std::vector<TrialPoint> positions, Lessons& lessons);

// From the last subproblem to the second. The first is the business of `update_bounds`.
void backward_pass(Workspace& workspace, Trials trials, Lessons& lessons);

// The point of cut space at `position`, with each future as low as the pool allows.
std::vector<double> lowest_point(const PolicyGraph& graph, const CutPool& pool, const TrialPoint& position);

}  // namespace pfsddp::engine
