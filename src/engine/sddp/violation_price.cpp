#include "engine/sddp/violation_price.hpp"

#include <algorithm>
#include <cmath>

#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {
namespace {

// Of the cost, for all of the room. On the sampled case of docs/performance.md, the whole cost left the room
// unused, and made the rare paths on which a decision pays that price so dear that they hid the gap.
constexpr double share_of_cost = 1.0 / 8;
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
  if (!training_.configuration.trades_violation || policy.buys_violation()) return;
  const Level level = graph.objectives.cost();
  const Level budget = graph.objectives.last_expected();
  const TierUnits& units = graph.units.tiers.back();
  const auto [least, cost] = lower_bounds(training_);
  if (!cost || least[budget] <= tolerance::violation(units, 0)) return;

  const double room = gap_ * least[budget] / units.violation;
  const double price =
      factor_ * std::max(share_of_cost * std::abs(*cost / graph.units.cost) / room, least_price);
  if (price >= first_ceilings_[level][budget]) return;
  policy.violation_price = price;
  for (double& ceiling : std::span(policy.safeguards.ceiling[level]).subspan(budget - 1, 2))
    ceiling = std::min(ceiling, ceiling_over_price * price);
}

void ViolationPrice::note(const UpperBounds& upper) {
  if (!upper.evaluation || !upper.evaluation->estimate) return;
  const Estimate::Tier& estimate = upper.evaluation->estimate->tiers.back();
  if (!training_.policy.trades_violation()) return;
  const double least = violation_bounds(training_)[training_.graph.objectives.last_expected()];
  if (estimate.expected - estimate.half_width > (1 + gap_) * least) factor_ *= rise_after_failure;
  if (estimate.expected + estimate.half_width < (1 + gap_ / 2) * least)
    factor_ = std::max(1.0, factor_ / rise_after_failure);
}

}  // namespace pfsddp::engine
