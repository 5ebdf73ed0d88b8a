#include "engine/sddp/outlook.hpp"

#include <cmath>

namespace pfsddp::engine {
namespace {

// Where the expected violation is not an objective, it is known only if the worst path has none.
Outlook::Tier tier_outlook(const TrainingState& training, const ValueFunction& function,
                           const std::vector<double>& lowest, int tier, double exchange) {
  const Level worst = Objectives::worst(tier);
  const Level expected = Objectives::expected(tier);
  const auto shown = [&](double scaled) {
    return scaled > tolerance::equal_violations ? exchange * scaled * training.graph.objectives[worst].unit
                                                : 0;
  };
  Outlook::Tier own;
  if (training.policy.solves(worst)) own.worst = shown(function.pools[worst].value(lowest));
  if (training.policy.solves(expected) || own.worst == 0) own.expected = shown(lowest[expected]);
  if (!own.worst && is_deterministic(*training.graph.problem)) own.worst = own.expected;
  return own;
}

}  // namespace

Outlook outlook_at(const TrainingState& training, const ValueFunction& function, const TrialPoint& point,
                   double from, double to) {
  const PolicyGraph& graph = training.graph;
  const std::vector<double> lowest = lowest_point(graph, function, point);
  Outlook outlook{.tiers = std::vector<Outlook::Tier>(graph.objectives.tiers())};
  outlook.feasible = function.pools[Objectives::constraints].value(lowest) <= tolerance::shown_slack;
  if (!outlook.feasible) return outlook;
  for (int tier = 0; tier < count(outlook.tiers); ++tier)
    outlook.tiers[tier] =
        tier_outlook(training, function, lowest, tier, graph.problem->cycle ? from / to : 1);

  const CutPool& costs = function.pools[graph.objectives.cost()];
  double cost = costs.value(lowest);
  if (training.policy.buys_violation() && !costs.support().empty()) {
    const Level bought = graph.objectives.last_expected();
    const double price = training.policy.frontier_price / (graph.problem->cycle ? 1 : from);
    const BoundedPoint best =
        corners_along(costs, lowest, bought, price * (1 + tolerance::relative_rounding)).back();
    cost = best.bound + price * best.point[bought];
  }
  cost *= graph.units.cost * (from / to);
  // The paper's optimality cuts prove nothing where violation remains.
  const bool is_proven = training.configuration.optimality_cuts_stay_valid ||
                         lowest[training.policy.leading(0)] <= tolerance::equal_violations;
  if (std::isfinite(cost) && is_proven) outlook.cost = cost + 0;
  return outlook;
}

}  // namespace pfsddp::engine
