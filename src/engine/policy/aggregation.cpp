#include "engine/policy/aggregation.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "engine/policy/risk.hpp"

namespace pfsddp::engine {
namespace {

// An induced constraint is scaled up by no more than the inverse of this, so as not to magnify rounding.
constexpr double flattest_induced_constraint = 1e-6;

// Below, x^ is the trial state, v an outcome's optimal value there, and g the slope of that value in the
// state.

const Child& worst_at(Level level, std::span<const Child> children) {
  return *std::ranges::max_element(children, {},
                                   [&](const Child& child) { return child.result->value[level]; });
}

// 0 >= v + g'(x - x^), where v is how far the outcome's constraints are from holding. It is scaled up where
// its slopes are small, so that the parent's LP tolerance is one on the state.
NewCut induced_constraint(const Child& child) {
  const Affine& minorant = *child.result->minorant[Objectives::constraints];
  double steepest = 0;
  for (const double slope : minorant.slope) steepest = std::max(steepest, std::abs(slope));
  const double unit = steepest > 0 ? std::clamp(steepest, flattest_induced_constraint, 1.0)
                                   : child.result->value[Objectives::constraints];
  NewCut cut{Objectives::constraints, {}, child.realization.outcome};
  cut.affine.add(1 / unit, minorant);
  return cut;
}

// The multiplier that a minorant has on a budget. An objective that was not solved has the minorant 0.
double multiplier_in(const std::optional<Affine>& minorant, Level budget) {
  return minorant ? -minorant->slope[budget] : 0;
}

// The cut on one objective, in which outcome i has the weight r_i, and all of it the node's discount. Without
// budgets, this is the textbook's  theta >= sum r_i f_i(x),  where f_i is the minorant of the outcome's value
// Q_i.
//
// In general Q_i also depends on the outcome's budget B_i for an expected violation. With lambda_i the
// multiplier of that budget, and v_i the minorant of the violation, outcome i proves
//
//   Q_i + lambda_i B_i >= f_i(x)   and   B_i >= v_i(x).
//
// The parent knows only beta = sum p_i B_i, where p_i is the outcome's probability. So all outcomes need one
// multiplier, which is L = max r_i lambda_i / p_i. Adding r_i times the first inequality to
// (L p_i - r_i lambda_i) times the second gives
//
//   theta + L beta >= sum [r_i f_i(x) + (L p_i - r_i lambda_i) v_i(x)].
//
// With several tiers, v_i has multipliers of its own on the earlier budgets, which add to those of f_i. So
// the budgets are taken from the latest to the first. A worst path's budget is the same for every outcome, so
// it acts as a state. An outcome of weight 0 needs no minorant.
Affine weighted_cut(const PolicyGraph& graph, GraphNode node, Level level, std::span<const Child> children,
                    std::span<const double> weights) {
  const Objectives& objectives = graph.objectives;
  const double on_violation = graph.violation_discount_of(node);
  const double factor = level == objectives.cost() ? graph.discount_of(node) : on_violation;
  // rates[i][budget] is first r_i lambda_i / p_i, and then what that lacks of L.
  std::vector<PerObjective<double>> rates(children.size(), PerObjective<double>(level));
  PerObjective<double> common(level);
  const auto is_expected = [&](Level budget) {
    return objectives.is(budget, ObjectiveKind::expected_violation);
  };
  auto budgets = Objectives::budgets_before(level) | std::views::reverse | std::views::filter(is_expected);
  for (const Level budget : budgets) {
    for (int i = 0; i < count(children); ++i) {
      const auto& [realization, result] = children[i];
      double& rate = rates[i][budget];
      if (weights[i] > 0)
        rate = weights[i] / realization.probability * multiplier_in(result->minorant[level], budget);
      for (Level later = budget + 1; later < level; ++later)
        rate += rates[i][later] * multiplier_in(result->minorant[later], budget);
      common[budget] = std::max(common[budget], rate);
    }
    for (PerObjective<double>& rate : rates) rate[budget] = common[budget] - rate[budget];
  }

  Affine cut;
  for (int i = 0; i < count(children); ++i) {
    const auto& [realization, result] = children[i];
    if (weights[i] > 0) cut.add(factor * weights[i], *result->minorant[level]);
    for (const Level budget : budgets) {
      if (rates[i][budget] > 0 && result->minorant[budget])
        cut.add(factor * realization.probability * rates[i][budget], *result->minorant[budget]);
    }
  }
  // Where violation is discounted too, the parent's beta has that factor in it already.
  for (const Level budget : Objectives::budgets_before(level))
    cut.slope[budget] =
        is_expected(budget) ? -factor / on_violation * common[budget] : cut.slope[budget] / on_violation;
  return cut;
}

std::vector<double> probabilities_of(std::span<const Child> children) {
  std::vector<double> probabilities;
  probabilities.reserve(children.size());
  for (const Child& child : children) probabilities.push_back(child.realization.probability);
  return probabilities;
}

// Line 16:  beta >= v + g'(x - x^)  for the outcome of largest v, which so has all the weight. The paper
// keeps the union of all outcomes' cuts, of which this is the highest at the trial point.
NewCut worst_path_cut(const PolicyGraph& graph, GraphNode node, Level level,
                      std::span<const Child> children) {
  const Child& worst = worst_at(level, children);
  std::vector<double> weights(children.size());
  weights[&worst - children.data()] = 1;
  return {level, weighted_cut(graph, node, level, children, weights), worst.realization.outcome};
}

// Line 16 for the mean:  beta >= sum p [v + g'(x - x^)];  or the same by block, if every outcome separates.
void add_expected_cuts(const PolicyGraph& graph, GraphNode node, Level level, std::span<const double> state,
                       std::span<const Child> children, std::vector<NewCut>& cuts) {
  Affine mean = weighted_cut(graph, node, level, children, probabilities_of(children));
  if (level != Objectives::expected(0) ||
      std::ranges::any_of(children, [](const Child& child) { return child.result->block_values.empty(); })) {
    cuts.push_back({level, std::move(mean)});
    return;
  }
  for (int block = 0; block < graph.blocks; ++block) {
    Affine& cut = cuts.emplace_back(NewCut{block_coordinate(graph, block)}).affine;
    cut.slope.resize(mean.slope.size());
    for (const Child& child : children)
      cut.intercept += child.realization.probability * child.result->block_values[block];
    cut.intercept *= graph.violation_discount_of(node);
    for (int k = 0; k < count(state); ++k) {
      if (graph.subproblems[node.subproblem].block_of_incoming[k] != block) continue;
      const int coordinate = first_state_coordinate(graph) + k;
      cut.slope[coordinate] = mean.slope[coordinate];
      cut.intercept -= cut.slope[coordinate] * state[k];
    }
  }
}

// Line 17, with the outcomes' risk weights, which for the mean are their probabilities. They are held down
// where a multiplier would pass Safeguards::ceiling. An outcome of weight 0 may even be unbounded.
std::optional<NewCut> optimality_cut(const PolicyGraph& graph, GraphNode node,
                                     std::span<const Child> children, const Safeguards& safeguards) {
  const Objectives& objectives = graph.objectives;
  const Subproblem& subproblem = graph.subproblems[node.subproblem];
  const Level cost = objectives.cost();
  const std::vector<double> probabilities = probabilities_of(children);
  std::vector<double> costs;
  std::vector<double> limits;
  for (const auto& [realization, result] : children) {
    costs.push_back(result->value[cost]);
    double room = infinity;
    for (int tier = 0; tier < objectives.tiers(); ++tier) {
      const Level budget = Objectives::expected(tier);
      if (const double lambda = multiplier_in(result->minorant[cost], budget); lambda > 0)
        room = std::min(room, std::max(1.0, safeguards.ceiling[cost][budget] / lambda));
    }
    limits.push_back(realization.probability * room);
  }
  const std::vector<double> weights = risk_weights(subproblem.risk, probabilities, costs, limits);
  for (int i = 0; i < count(children); ++i) {
    const OutcomeValue& child = *children[i].result;
    if (child.status != OutcomeValue::Status::solved || (weights[i] > 0 && !child.minorant[cost]))
      return std::nullopt;
  }
  return NewCut{cost, weighted_cut(graph, node, cost, children, weights)};
}

}  // namespace

std::vector<NewCut> aggregate_cuts(const PolicyGraph& graph, GraphNode node, std::span<const double> state,
                                   std::span<const Child> children, const Safeguards& safeguards) {
  assert(!children.empty() && count(state) == graph.subproblems[node.subproblem].incoming);
  const Child& least_feasible = worst_at(Objectives::constraints, children);
  if (least_feasible.result->status == OutcomeValue::Status::infeasible) {
    if (!least_feasible.result->minorant[Objectives::constraints]) return {};
    return {induced_constraint(least_feasible)};
  }

  std::vector<NewCut> cuts;
  for (const Level level : graph.objectives.budgets()) {
    if (std::ranges::any_of(children, [&](const Child& child) { return !child.result->minorant[level]; }))
      continue;
    if (graph.objectives.is(level, ObjectiveKind::worst_violation)) {
      cuts.push_back(worst_path_cut(graph, node, level, children));
    } else {
      add_expected_cuts(graph, node, level, state, children, cuts);
    }
  }
  if (std::optional<NewCut> cut = optimality_cut(graph, node, children, safeguards))
    cuts.push_back(std::move(*cut));
  return cuts;
}

}  // namespace pfsddp::engine
