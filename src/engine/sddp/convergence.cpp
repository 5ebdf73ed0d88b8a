#include "engine/sddp/convergence.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::engine {
namespace {

// The test of an estimate against its bound: the far end of its 95% interval must be within `room` of the
// bound. That also keeps the interval narrower than `room`, so noise cannot pass it.
struct Test {
  double excess = 0;  // Of the estimate over the bound.
  double half_width = 0;
  double room = 0;

  [[nodiscard]] bool passes() const { return std::abs(excess) + half_width <= room; }

  // How many times larger a sample would have to be to pass, if this one leaves that plausible.
  [[nodiscard]] std::optional<double> growth_needed() const {
    if (passes()) return 1;
    if (half_width == 0 || excess - half_width > room / 2) return std::nullopt;
    return std::pow(half_width / (room / 2), 2);
  }
};

bool uses(const Policy& policy, Level level) {
  return std::ranges::find(policy.levels, level) != policy.levels.end();
}

}  // namespace

Verdict judge(const Workspace& workspace, const Evaluation& evaluation, double gap) {
  const PolicyGraph& graph = workspace.graph;
  const Policy& policy = workspace.policy;
  const Violation least = violation_bounds(workspace);
  const auto tolerance = [&](double bound) { return violation_tolerance(graph.units, bound); };

  // An expected violation of zero leaves none for any path, however unlikely.
  const bool limits_worst =
      uses(policy, worst_level) || (uses(policy, expected_level) && least.expected == 0);
  const bool worst_met = !limits_worst || evaluation.worst_violation <= least.worst + tolerance(least.worst);
  Test expected;
  if (uses(policy, expected_level)) {
    const double excess = evaluation.expected_violation - least.expected;
    const double room = tolerance(least.expected) + (evaluation.exact ? 0 : gap * least.expected);
    expected = {excess, evaluation.violation_half_width, room};
  }

  Verdict verdict{.violation_settled = worst_met && expected.passes() && !graph.penalty};
  const std::optional<double> bound = cost_bounds_at(workspace, least).back();
  verdict.cost_bound = bound;
  if (!bound || (!evaluation.exact && is_risk_averse(*graph.problem))) return verdict;

  const double value = evaluation.penalized_cost.value_or(evaluation.cost);
  const double sign = std::copysign(1.0, graph.units.cost);
  // The gap is relative to max(1, |value|). Where money is so small that 1 is a lot, this asks for more.
  const double room = gap * std::max(std::abs(value), std::min(1.0, std::abs(graph.units.cost)));
  if (verdict.violation_settled) {
    // The least violation lies between its bound and the policy's, so the bound at the policy's holds.
    const Violation reached{std::max(least.worst, evaluation.worst_violation),
                            std::max(least.expected, evaluation.expected_violation + expected.half_width)};
    verdict.cost_bound = cost_bounds_at(workspace, reached).back();
  }
  const Test cost{sign * (value - *verdict.cost_bound),
                  evaluation.penalized_cost ? evaluation.penalized_half_width : evaluation.cost_half_width,
                  room};
  if (evaluation.exact && cost.excess < 0 && -cost.excess <= 1e-9 * std::abs(value))
    verdict.cost_bound = value;
  verdict.gap = std::abs(value - *verdict.cost_bound) / std::max(1.0, std::abs(value));

  // Nor may the policy owe more than the gap to the trace of violation by which it exceeds its bound.
  const bool fair = !evaluation.exact || sign * (*bound - value) <= room;
  verdict.proven = gap > 0 && worst_met && expected.passes() && cost.passes() && fair;
  if (!verdict.proven && !evaluation.exact && gap > 0 && worst_met && expected.growth_needed() &&
      cost.growth_needed()) {
    verdict.paths_needed = evaluation.scenarios * std::max(*expected.growth_needed(), *cost.growth_needed());
  }
  return verdict;
}

}  // namespace pfsddp::engine
