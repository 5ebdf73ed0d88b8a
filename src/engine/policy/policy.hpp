// All that training has learned, and that a decision depends on.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/policy/safeguards.hpp"
#include "engine/policy/value_function.hpp"

namespace pfsddp::engine {

struct Policy {
  std::vector<Level> levels{};  // The objectives that each stage solves, in order. The last is the cost.
  // By subproblem, the terminal included, and then by Markov node. Each stands for that subproblem and all
  // after it, so the root's bounds the whole problem.
  std::vector<std::vector<ValueFunction>> value_functions{};
  Safeguards safeguards{};
  // A decision may pass the last tier's least expected violation where each unit saves more than this. See
  // sddp/violation_price.hpp.
  double violation_price = infinity;
  // If finite, the last tier is not minimised at all. Its expected violation has this price, in the money of
  // the start, in every solve. See Settings::frontier_price.
  double frontier_price = infinity;

  [[nodiscard]] ValueFunction& at(GraphNode node) { return value_functions[node.subproblem][node.markov]; }
  [[nodiscard]] const ValueFunction& at(GraphNode node) const {
    return value_functions[node.subproblem][node.markov];
  }

  [[nodiscard]] bool solves(Level level) const { return std::ranges::find(levels, level) != levels.end(); }
  [[nodiscard]] bool limits_violation() const { return levels.size() > 1; }

  [[nodiscard]] bool trades_violation() const { return violation_price < infinity; }

  [[nodiscard]] bool buys_violation() const { return frontier_price < infinity; }
  // Whether that budget is zero, and all of its violation is bought at the frontier's price.
  [[nodiscard]] bool buys(const Objectives& objectives, Level budget) const {
    return buys_violation() && budget == objectives.last_expected();
  }

  // The tier's objective that comes first, if it has any.
  [[nodiscard]] Level leading(int tier) const {
    return solves(Objectives::worst(tier)) ? Objectives::worst(tier) : Objectives::expected(tier);
  }

  // Whether what is left of a budget is passed on like a state. That of a worst path is, provided that the
  // expected violation is minimised next. Otherwise a budget to spare would be spent on saving cost.
  [[nodiscard]] bool carries(const Objectives& objectives, Level budget) const {
    return objectives.is(budget, ObjectiveKind::worst_violation) && solves(budget) && solves(budget + 1);
  }
};

// Line 1 of Algorithm 1: a policy with no cuts.
Policy empty_policy(const PolicyGraph& graph, std::vector<Level> levels, Safeguards safeguards);

// Gives it to every node of subproblem `t`. It is in the money of the subproblem before.
void set_cost_floor(const PolicyGraph& graph, int t, double floor, Policy& policy);

// If the cost of a cycle has no lower bound yet, gives each node one cut. See graph/stationary_bound.hpp.
void bound_cycle(const PolicyGraph& graph, Policy& policy);

}  // namespace pfsddp::engine
