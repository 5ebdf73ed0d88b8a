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

// Line 16:  beta >= v + g'(x - x^)  for the outcome of largest v. The paper keeps the union of all outcomes'
// cuts, of which this is the highest at the trial point.
NewCut worst_path_cut(Level level, std::span<const Child> children) {
  const Child& worst = worst_at(level, children);
  return {level, *worst.result->minorant[level], worst.realization.outcome};
}

// Line 16 for the mean:  beta >= sum p [v + g'(x - x^)];  or the same by block, if every outcome separates.
void add_expected_cuts(const PolicyGraph& graph, int t, Level level, std::span<const double> state,
                       std::span<const Child> children, std::vector<NewCut>& cuts) {
  Affine mean;
  for (const Child& child : children) mean.add(child.realization.probability, *child.result->minorant[level]);
  if (std::ranges::any_of(children, [](const Child& child) { return child.result->block_values.empty(); })) {
    cuts.push_back({level, std::move(mean)});
    return;
  }
  for (int block = 0; block < graph.blocks; ++block) {
    Affine& cut = cuts.emplace_back(NewCut{block_coordinate(graph, block)}).affine;
    cut.slope.resize(mean.slope.size());
    for (const Child& child : children)
      cut.intercept += child.realization.probability * child.result->block_values[block];
    for (int k = 0; k < count(state); ++k) {
      if (graph.subproblems[t].block_of_incoming[k] != block) continue;
      const int coordinate = first_state_coordinate(graph) + k;
      cut.slope[coordinate] = mean.slope[coordinate];
      cut.intercept -= cut.slope[coordinate] * state[k];
    }
  }
}

// Line 17. Without hard constraints or a risk measure, this is the textbook's  theta >= sum p_i f_i(x), where
// p_i is the probability of outcome i, and f_i the minorant of its cost Q_i at the state x.
//
// In general Q_i also depends on the outcome's budget B_i for the expected violation. With lambda_i the
// multiplier of that budget, and v_i the minorant of the violation, outcome i proves
//
//   Q_i + lambda_i B_i >= f_i(x)   and   B_i >= v_i(x).
//
// The parent knows only beta = sum p_i B_i, so all outcomes need one multiplier. With r_i their risk weights,
// which are p_i for the mean, that is L = max r_i lambda_i / p_i. Adding r_i times the first inequality to
// (L p_i - r_i lambda_i) times the second gives
//
//   theta + L beta >= sum [r_i f_i(x) + (L p_i - r_i lambda_i) v_i(x)].
//
// The weights r are held down where L would pass Safeguards::ceiling. An outcome of weight 0 needs no
// minorant, and may even be unbounded. A worst path's budget is the same for every outcome, so it acts as a
// state.
std::optional<NewCut> optimality_cut(const Objectives& objectives, const Subproblem& subproblem,
                                     std::span<const Child> children, const Safeguards& safeguards) {
  const Level cost = objectives.cost();
  const Level budget = objectives.expected();
  const double ceiling = safeguards.ceiling[cost][budget];
  std::vector<double> probabilities;
  std::vector<double> costs;
  std::vector<double> limits;
  for (const auto& [realization, result] : children) {
    probabilities.push_back(realization.probability);
    costs.push_back(result->value[cost]);
    const double lambda = result->minorant[cost] ? -result->minorant[cost]->slope[budget] : 0;
    limits.push_back(lambda > 0 ? realization.probability * std::max(1.0, ceiling / lambda) : infinity);
  }
  const std::vector<double> weights = risk_weights(subproblem.risk, probabilities, costs, limits);
  for (int i = 0; i < count(children); ++i) {
    const OutcomeValue& child = *children[i].result;
    if (child.status != OutcomeValue::Status::solved || (weights[i] > 0 && !child.minorant[cost]))
      return std::nullopt;
  }
  const auto rate = [&](int i) {
    if (weights[i] == 0) return 0.0;
    return weights[i] / probabilities[i] * -children[i].result->minorant[cost]->slope[budget];
  };
  double common = 0;
  for (int i = 0; i < count(children); ++i) common = std::max(common, rate(i));

  NewCut cut{cost};
  for (int i = 0; i < count(children); ++i) {
    const OutcomeValue& child = *children[i].result;
    if (weights[i] > 0) cut.affine.add(subproblem.discount * weights[i], *child.minorant[cost]);
    if (common > rate(i)) {
      assert(child.minorant[budget]);  // A multiplier on a budget means that its objective was solved.
      cut.affine.add(subproblem.discount * probabilities[i] * (common - rate(i)), *child.minorant[budget]);
    }
  }
  cut.affine.slope[budget] = -subproblem.discount * common;
  return cut;
}

}  // namespace

std::vector<NewCut> aggregate_cuts(const PolicyGraph& graph, int t, std::span<const double> state,
                                   std::span<const Child> children, const Safeguards& safeguards) {
  assert(!children.empty() && count(state) == graph.subproblems[t].incoming);
  const Child& least_feasible = worst_at(Objectives::constraints, children);
  if (least_feasible.result->status == OutcomeValue::Status::infeasible) {
    return {induced_constraint(least_feasible)};
  }

  std::vector<NewCut> cuts;
  for (const Level level : graph.objectives.budgets()) {
    if (std::ranges::any_of(children, [&](const Child& child) { return !child.result->minorant[level]; }))
      continue;
    if (graph.objectives.is(level, ObjectiveKind::worst_violation)) {
      cuts.push_back(worst_path_cut(level, children));
    } else {
      add_expected_cuts(graph, t, level, state, children, cuts);
    }
  }
  if (std::optional<NewCut> cut =
          optimality_cut(graph.objectives, graph.subproblems[t], children, safeguards))
    cuts.push_back(std::move(*cut));
  return cuts;
}

}  // namespace pfsddp::engine
