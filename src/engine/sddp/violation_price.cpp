#include "engine/sddp/violation_price.hpp"

#include <algorithm>
#include <cmath>

#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {
namespace {

// Both are round figures. The first, in typical costs for a typical violation, serves where the cost bound
// happens to be near zero.
constexpr double least_price = 10;
constexpr double rise_after_failure = 4;
// Under a risk measure a cut's multipliers compound from stage to stage, and the cuts go slack. So they are
// held to this multiple of the price of violation.
constexpr double ceiling_over_price = 2;

}  // namespace

// A run with a gap of 0 goes on to a limit, and should end with as good a policy as any other.
ViolationPrice::ViolationPrice(TrainingState& training, const Settings& settings)
    : training_(training),
      gap_(target_gap(settings) > 0 ? target_gap(settings) : default_gap),
      first_ceilings_(training.policy.safeguards.ceiling) {}

void ViolationPrice::update() {
  const PolicyGraph& graph = training_.graph;
  Policy& policy = training_.policy;
  policy.violation_price = infinity;
  policy.safeguards.ceiling = first_ceilings_;
  if (!training_.configuration.trades_violation) return;
  const auto [least, cost] = lower_bounds(training_);
  if (!cost || least.expected <= tolerance::violation(graph.units, 0)) return;

  const Level level = graph.objectives.cost();
  const Level budget = graph.objectives.expected();
  const double room = gap_ * least.expected / graph.units.violation;
  const double price = factor_ * std::max(std::abs(*cost / graph.units.cost) / room, least_price);
  if (price >= first_ceilings_[level][budget]) return;
  policy.violation_price = price;
  for (double& ceiling : policy.safeguards.ceiling[level])
    ceiling = std::min(ceiling, ceiling_over_price * price);
}

void ViolationPrice::note(const UpperBounds& upper) {
  if (!upper.evaluation || !upper.evaluation->estimate) return;
  const Estimate& estimate = *upper.evaluation->estimate;
  const double allowed = (1 + gap_) * lower_bounds(training_).violation.expected;
  if (training_.policy.trades_violation() && estimate.violation - estimate.violation_half_width > allowed)
    factor_ *= rise_after_failure;
}

}  // namespace pfsddp::engine
