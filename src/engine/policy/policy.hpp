// All that training has learned, and that a decision depends on.
#pragma once

#include <array>
#include <vector>

#include "engine/graph/policy_graph.hpp"
#include "engine/policy/cut_pool.hpp"

namespace pfsddp::engine {

// A number for each budget (second index) in the step of each level (first index).
using ByBudget = std::array<std::array<double, level_count>, level_count>;

// Self-adjusting numbers that keep the LPs well posed. They affect how fast cuts improve, never whether a cut
// is valid or a decision is within its budget.
struct Safeguards {
  // A budget at its minimum has arbitrarily large multipliers, and a large one makes a weak cut. So a solve
  // that gives a cut has `margin` more budget, which selects the smallest multiplier, and may overspend at
  // `price`, which caps it.
  double margin = 1e-6;
  ByBudget price{};
  // No price, and no cut's multiplier on the expected violation, goes beyond these. Over a long horizon they
  // would compound, stage by stage, past what the arithmetic can hold.
  ByBudget ceiling{};
  // While the cuts leave a step unbounded, its columns are held within this size to get a trial state.
  double box = 1e5;
};

struct Policy {
  std::vector<Level> levels{};  // The steps solved at each node, in order. The last is the cost.
  bool caps = false;            // The paper's step 2: s <= s* and beta <= beta* in place of the budget rows.
  // pools[t][n] stands for subproblem t and all later ones, after node n. pools[0][0] bounds the whole
  // problem.
  std::vector<std::vector<CutPool>> pools{};
  Safeguards safeguards{};

  // Whether the worst path's budget is carried like a state. Without the expected level, a budget to spare
  // would be spent on saving cost.
  [[nodiscard]] bool passes_budget() const { return levels.size() == 3; }
};

// What a subproblem inherits.
struct TrialPoint {
  std::vector<double> state{};
  double budget = 0;  // What is left for the violation of the worst path.
  int node = 0;

  auto operator<=>(const TrialPoint&) const = default;
};

}  // namespace pfsddp::engine
