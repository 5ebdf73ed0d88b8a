// Self-adjusting numbers that keep the LPs well posed. They affect how fast the cuts improve, but never
// whether a cut is valid or a decision keeps to its budgets. sddp/safeguard_tuner.hpp adjusts them.
#pragma once

#include <vector>

#include "engine/graph/policy_graph.hpp"
#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {

// A number for each budget (second index) in the LP of each objective (first index).
using ByBudget = std::vector<std::vector<double>>;

ByBudget zeros_by_budget(const Objectives& objectives);

struct Safeguards {
  // A budget at its minimum has arbitrarily large multipliers, and a large one makes a weak cut. So a solve
  // for a cut has `margin` more budget, which selects the smallest multiplier, and may overspend at `price`,
  // which caps it.
  double margin = tolerance::budget_margin;
  ByBudget price{};
  // No price, and no cut's multiplier on the expected violation, goes beyond these. Over a long horizon they
  // would compound, stage by stage, past what the arithmetic can hold.
  ByBudget ceiling{};
  // While the cuts leave an LP unbounded, its columns are held within this size to get a trial point. It
  // starts at a round figure, over a thousand typical quantities.
  double artificial_bound = 1e5;
};

// With `low_price`, the cost's price starts far below the one that the model's own numbers suggest.
Safeguards initial_safeguards(const PolicyGraph& graph, bool small_tree, bool low_price);

}  // namespace pfsddp::engine
