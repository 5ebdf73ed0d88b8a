#include "engine/sddp/convergence.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::engine {
namespace {

// An estimate passes if  |estimate - bound| + half_width <= allowed,  with the half-width of its 95%
// interval. So a wide interval cannot pass merely by covering the bound.
struct GapTest {
  double excess = 0;  // Of the estimate over the bound.
  double half_width = 0;
  double allowed = 0;

  [[nodiscard]] double far_end() const { return std::abs(excess) + half_width; }
  [[nodiscard]] bool passes() const { return far_end() <= allowed; }

  // How many times larger a sample must be to pass, with a fifth to spare, if the excess stays as it is.
  [[nodiscard]] std::optional<double> growth_needed() const {
    if (passes()) return 1;
    if (std::abs(excess) >= allowed) return std::nullopt;
    return std::pow(half_width / (0.8 * (allowed - std::abs(excess))), 2);
  }
};

// The figures to go by: those with control variates, or else the evaluation's own.
Estimate figures_of(const Evaluation& evaluation) {
  if (evaluation.estimate) return *evaluation.estimate;
  Estimate figures{evaluation.scenarios, evaluation.penalized_cost.value_or(evaluation.cost),
                   evaluation.penalized_cost ? evaluation.penalized_half_width : evaluation.cost_half_width};
  for (const TierViolation& tier : evaluation.tiers)
    figures.tiers.push_back({tier.expected, tier.half_width});
  return figures;
}

// The tests of the objectives of violation, tier by tier.
//
// A tier's bound holds at the bounds before it. The optimum's earlier violations may be as high as the
// policy's, so once those have settled, the bound is taken again at them. Only that one is proven.
struct ViolationTest {
  ViolationTest(const TrainingState& training, const Evaluation& evaluation, const Estimate& figures,
                const Budgets& least, double gap)
      : proven(least.size()), reached(least.size()) {
    const PolicyGraph& graph = training.graph;
    for (int tier = 0; tier < graph.objectives.tiers(); ++tier) {
      const Level worst = Objectives::worst(tier);
      const Level expected = Objectives::expected(tier);
      const Estimate::Tier& estimate = figures.tiers[tier];
      // A sample cannot prove equality, so it may pass a bound by the gap.
      const auto allowance = [&](double bound) {
        return tolerance::violation(graph.units.tiers[tier], bound) + (evaluation.exact ? 0 : gap * bound);
      };
      const bool is_proven = settled_tiers == tier;
      const auto prove = [&](Level level) {
        const bool is_least = tier == 0 && (level == worst || !has_integers(*graph.problem));
        proven[level] = is_least    ? least[level]
                        : is_proven ? violation_bound_at(training, level, reached)
                                    : 0;
        return evaluation.exact || !is_proven ? least[level] : proven[level];
      };

      const double found = evaluation.tiers[tier].worst;
      const double worst_bound = prove(worst);
      const bool worst_met =
          !limits_worst_path(training, tier) ||
          (!estimate.exceeds_budget && found <= worst_bound + allowance(worst_bound) &&
           found <= least[worst] + tolerance::violation(graph.units.tiers[tier], least[worst]));
      reached[worst] = std::max(least[worst], found);

      const double bound = prove(expected);
      GapTest mean;
      if (training.policy.solves(expected)) {
        mean = {estimate.expected - bound, estimate.half_width, allowance(bound)};
        if (!evaluation.exact && bound > 0) widest = std::max(widest.value_or(0), mean.far_end() / bound);
      }
      reached[expected] = std::max(least[expected], estimate.expected + mean.half_width);

      if (is_proven && worst_met && mean.passes()) ++settled_tiers;
      is_off = is_off || !worst_met || !mean.growth_needed();
      growth = std::max(growth, mean.growth_needed().value_or(1));
    }
  }

  Budgets proven;
  Budgets reached;  // The most that the policy may have.
  int settled_tiers = 0;
  bool is_off = false;             // No larger sample would pass.
  double growth = 1;               // See GapTest::growth_needed.
  std::optional<double> widest{};  // See Result::violation_gap.
};

// The bound on the cost of any policy that violates no more than this one. If it buys V of the last tier at
// the price p, and W bounds the cost plus that payment, this is W - p V.
std::optional<double> cost_bound_for(const TrainingState& training, const Estimate& figures,
                                     Budgets budgets) {
  if (!training.policy.buys_violation()) return objective_bound_at(training, budgets);
  const Level bought = training.graph.objectives.last_expected();
  budgets[bought] = violation_bound_at(training, bought, budgets);
  const std::optional<double> with_payment = objective_bound_at(training, budgets);
  if (!with_payment) return std::nullopt;
  return *with_payment - training.price_in_objective() * figures.tiers.back().expected;
}

}  // namespace

Convergence test_convergence(const TrainingState& training, const Evaluation& evaluation, double gap) {
  const PolicyGraph& graph = training.graph;
  const Budgets least = violation_bounds(training);
  const Estimate figures = figures_of(evaluation);
  const ViolationTest violation(training, evaluation, figures, least, gap);
  const std::optional<double> bound = cost_bound_for(training, figures, least);
  Convergence result{.tiers = tier_bounds(training, violation.proven),
                     .cost_bound = bound,
                     .violation_gap = violation.widest};
  for (int tier = 0; tier < count(result.tiers); ++tier)
    result.tiers[tier].settled = tier < violation.settled_tiers;
  const bool settled = violation.settled_tiers == graph.objectives.tiers();
  if (violation.is_off) result.lacks = Lack::violation;
  if (!settled && has_integers(*graph.problem) && !graph.penalty) {
    result.budgets = budgets_of_optimum(training, violation.reached, violation.settled_tiers);
    result.cost_bound = objective_bound_at(training, *result.budgets);
  }
  // A plain mean says nothing of a nested risk measure.
  if (!bound || !result.cost_bound ||
      (!evaluation.exact && !evaluation.estimate && is_risk_averse(*graph.problem)))
    return result;

  // The least violation is at most the policy's, and the least cost falls as the budget rises. So the bound
  // at the policy's violation holds for the optimum.
  if (settled && !graph.penalty)
    result.cost_bound = cost_bound_for(training, figures, violation.reached).value_or(*bound);
  const double value = figures.objective;
  const double sign = std::copysign(1.0, graph.units.cost);
  // The gap is relative to max(1, |value|). If the unit of cost is below 1, it replaces the 1, so that the
  // answer does not depend on the unit of money.
  const GapTest cost{sign * (value - *result.cost_bound), figures.objective_half_width,
                     gap * std::max(std::abs(value), std::min(1.0, std::abs(graph.units.cost)))};
  if (evaluation.exact && cost.excess < 0 && -cost.excess <= tolerance::relative_rounding * std::abs(value))
    result.cost_bound = value;
  result.gap = std::abs(value - *result.cost_bound) / std::max(1.0, std::abs(value));
  if (std::isfinite(cost.half_width))
    result.proven_gap = *result.gap + cost.half_width / std::max(1.0, std::abs(value));

  // The policy may pass the violation bound by a tolerance, and a large multiplier turns that into a large
  // saving. So an exact evaluation must also have  cost >= (the bound at the least violation) - allowed.
  const bool saves_by_violating = evaluation.exact && sign * (*bound - value) > cost.allowed;
  if (violation.is_off || saves_by_violating) {
    result.lacks = Lack::violation;
  } else if (gap == 0 || !cost.growth_needed()) {
    result.lacks = Lack::cost;
  } else if (settled && cost.passes()) {
    result.lacks = Lack::nothing;
  } else {
    result.lacks = Lack::paths;
    const double growth = std::max(violation.growth, *cost.growth_needed());
    if (std::isfinite(growth)) result.paths_needed = std::ceil(figures.paths * growth);
  }
  return result;
}

void state_convergence(const Convergence& convergence, Result& result) {
  result.tiers = convergence.tiers;
  result.cost_bound = convergence.cost_bound;
  result.gap = convergence.gap;
  result.proven_gap = convergence.proven_gap;
  result.violation_gap = convergence.violation_gap;
  result.paths_needed = convergence.paths_needed;
  result.lacks = convergence.lacks;
}

// The paper asks for no new feasibility cut at all, and must, since one can invalidate its optimality cuts.
// Under budgets, that is needed only where an evaluation could overlook a violation:
//
// - Once the whole tree shows the violation at its bound, no cut can raise that bound.
// - On a large tree with a positive bound, there is always some small feasibility cut left to find, just as
//   there is an optimality cut. The estimate of the violation measures what they all come to.
bool is_feasibility_stable(const TrainingState& training, const BackwardResult& backward) {
  if (backward.new_feasibility_cuts() == 0) return true;
  if (!training.configuration.optimality_cuts_stay_valid) return false;
  if (training.configuration.small_tree) return true;
  const Budgets least = violation_bounds(training);
  return backward.new_cuts[Objectives::constraints] == 0 &&
         std::ranges::all_of(training.graph.objectives.budgets(), [&](Level level) {
           return backward.new_cuts[level] == 0 ||
                  least[Objectives::expected(training.graph.objectives[level].tier)] > 0;
         });
}

bool stress_pass_settled(const TrainingState& training, const BoundHistory& history,
                         const BackwardResult& backward, double gap) {
  return !backward.incomplete && is_feasibility_stable(training, backward) && history.is_flat(0, 1, gap / 2);
}

}  // namespace pfsddp::engine
