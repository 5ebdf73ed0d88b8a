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
  return {evaluation.scenarios, evaluation.penalized_cost.value_or(evaluation.cost),
          evaluation.penalized_cost ? evaluation.penalized_half_width : evaluation.cost_half_width,
          evaluation.expected_violation, evaluation.violation_half_width};
}

}  // namespace

Convergence test_convergence(const TrainingState& training, const Evaluation& evaluation, double gap) {
  const PolicyGraph& graph = training.graph;
  const auto [least, bound] = lower_bounds(training);
  const Estimate figures = figures_of(evaluation);
  Convergence result{.cost_bound = bound};

  const bool worst_met =
      !limits_worst_path(training) ||
      (!figures.exceeds_budget &&
       evaluation.worst_violation <= least.worst + tolerance::violation(graph.units, least.worst));
  GapTest expected;
  if (training.policy.solves(graph.objectives.expected())) {
    // A sample cannot prove equality, so it may pass the bound by the gap.
    expected = {
        figures.violation - least.expected, figures.violation_half_width,
        tolerance::violation(graph.units, least.expected) + (evaluation.exact ? 0 : gap * least.expected)};
    if (!evaluation.exact && least.expected > 0) result.violation_gap = expected.far_end() / least.expected;
  }
  result.violation_settled = worst_met && expected.passes() && !graph.penalty;
  const bool violation_is_off = !worst_met || !expected.growth_needed();
  if (violation_is_off) result.lacks = Lack::violation;
  // A plain mean says nothing of a nested risk measure.
  if (!bound || (!evaluation.exact && !evaluation.estimate && is_risk_averse(*graph.problem))) return result;

  if (result.violation_settled) {
    // The least violation is at most the policy's, and the least cost falls as the budget rises. So the bound
    // at the policy's violation holds for the optimum.
    const Violation reached{std::max(least.worst, evaluation.worst_violation),
                            std::max(least.expected, figures.violation + expected.half_width)};
    result.cost_bound = cost_bounds_at(training, reached).back();
  }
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
  if (violation_is_off || saves_by_violating) {
    result.lacks = Lack::violation;
  } else if (gap == 0 || !cost.growth_needed()) {
    result.lacks = Lack::cost;
  } else if (expected.passes() && cost.passes()) {
    result.lacks = Lack::nothing;
  } else {
    result.lacks = Lack::paths;
    const double growth = std::max(*expected.growth_needed(), *cost.growth_needed());
    if (std::isfinite(growth)) result.paths_needed = std::ceil(figures.paths * growth);
  }
  return result;
}

void state_convergence(const Convergence& convergence, Result& result) {
  result.violation_settled = convergence.violation_settled;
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
  return training.configuration.small_tree ||
         (backward.new_cuts[Objectives::constraints] == 0 && lower_bounds(training).violation.expected > 0);
}

bool stress_pass_settled(const TrainingState& training, const BoundHistory& history,
                         const BackwardResult& backward, double gap) {
  return !backward.incomplete && is_feasibility_stable(training, backward) && history.is_flat(0, 1, gap / 2);
}

}  // namespace pfsddp::engine
