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

  [[nodiscard]] bool passes() const { return std::abs(excess) + half_width <= allowed; }

  // How many times larger a sample must be for a half-width of half of what is allowed. None if this sample
  // already shows that the excess would take more than the other half.
  [[nodiscard]] std::optional<double> growth_needed() const {
    if (passes()) return 1;
    if (half_width == 0 || excess - half_width > allowed / 2) return std::nullopt;
    return std::pow(half_width / (allowed / 2), 2);
  }
};

// If the expected violation is to be zero, so is that of every path, however unlikely.
bool meets_worst_bound(const TrainingState& training, const Evaluation& evaluation, const Violation& least) {
  const Objectives& objectives = training.graph.objectives;
  const bool is_limited = training.policy.solves(objectives.worst()) ||
                          (training.policy.solves(objectives.expected()) && least.expected == 0);
  return !is_limited ||
         evaluation.worst_violation <= least.worst + tolerance::violation(training.graph.units, least.worst);
}

// A sample cannot prove equality, so it may pass the bound by the gap.
GapTest test_expected_violation(const TrainingState& training, const Evaluation& evaluation, double least,
                                double gap) {
  if (!training.policy.solves(training.graph.objectives.expected())) return {};
  return {evaluation.expected_violation - least, evaluation.violation_half_width,
          tolerance::violation(training.graph.units, least) + (evaluation.exact ? 0 : gap * least)};
}

}  // namespace

Convergence test_convergence(const TrainingState& training, const Evaluation& evaluation, double gap) {
  const PolicyGraph& graph = training.graph;
  const auto [least, bound] = lower_bounds(training);
  const bool worst_met = meets_worst_bound(training, evaluation, least);
  const GapTest expected = test_expected_violation(training, evaluation, least.expected, gap);
  Convergence result{.violation_settled = worst_met && expected.passes() && !graph.penalty,
                     .cost_bound = bound};
  if (!bound || (!evaluation.exact && is_risk_averse(*graph.problem))) return result;

  if (result.violation_settled) {
    // The least violation is at most the policy's, and the least cost falls as the budget rises. So the bound
    // at the policy's violation holds for the optimum.
    const Violation reached{std::max(least.worst, evaluation.worst_violation),
                            std::max(least.expected, evaluation.expected_violation + expected.half_width)};
    result.cost_bound = cost_bounds_at(training, reached).back();
  }
  const double value = evaluation.penalized_cost.value_or(evaluation.cost);
  const double sign = std::copysign(1.0, graph.units.cost);
  // The gap is relative to max(1, |value|). If the unit of cost is below 1, it replaces the 1, so that the
  // answer does not depend on the unit of money.
  const GapTest cost{sign * (value - *result.cost_bound),
                     evaluation.penalized_cost ? evaluation.penalized_half_width : evaluation.cost_half_width,
                     gap * std::max(std::abs(value), std::min(1.0, std::abs(graph.units.cost)))};
  if (evaluation.exact && cost.excess < 0 && -cost.excess <= tolerance::relative_rounding * std::abs(value))
    result.cost_bound = value;
  result.gap = std::abs(value - *result.cost_bound) / std::max(1.0, std::abs(value));

  // The policy may pass the violation bound by a tolerance, and a large multiplier turns that into a large
  // saving. So an exact evaluation must also have  cost >= (the bound at the least violation) - allowed.
  const bool saving_is_small = !evaluation.exact || sign * (*bound - value) <= cost.allowed;
  result.gap_closed = gap > 0 && worst_met && expected.passes() && cost.passes() && saving_is_small;
  if (!result.gap_closed && !evaluation.exact && gap > 0 && worst_met && expected.growth_needed() &&
      cost.growth_needed()) {
    result.paths_needed = evaluation.scenarios * std::max(*expected.growth_needed(), *cost.growth_needed());
  }
  return result;
}

}  // namespace pfsddp::engine
