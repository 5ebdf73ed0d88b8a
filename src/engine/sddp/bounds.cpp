#include "engine/sddp/bounds.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::engine {
namespace {

const CutPool& root_costs(const TrainingState& training) {
  return training.policy.at(PolicyGraph::root).pools[training.graph.objectives.cost()];
}

std::vector<double> lowest_root_point(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  return lowest_point(graph, training.policy.at(PolicyGraph::root),
                      trial_point(graph, PolicyGraph::root, graph.initial_state));
}

std::vector<double> root_point_at(const TrainingState& training, const Budgets& budgets) {
  const Objectives& objectives = training.graph.objectives;
  std::vector<double> point = lowest_root_point(training);
  for (const Level level : objectives.budgets()) point[level] = budgets[level] / objectives[level].unit;
  return point;
}

std::optional<double> in_money(const PolicyGraph& graph, double scaled) {
  return std::isfinite(scaled) ? std::optional(scaled * graph.units.cost + 0) : std::nullopt;
}

}  // namespace

Budgets violation_bounds(const TrainingState& training) {
  const Objectives& objectives = training.graph.objectives;
  const std::vector<double> point = lowest_root_point(training);
  Budgets violation(objectives.size());
  for (const Level level : objectives.budgets()) violation[level] = point[level] * objectives[level].unit;
  return violation;
}

LowerBounds lower_bounds(const TrainingState& training) {
  const Budgets violation = violation_bounds(training);
  return {violation, objective_bound_at(training, violation)};
}

double violation_bound_at(const TrainingState& training, Level level, const Budgets& budgets) {
  const PolicyGraph& graph = training.graph;
  TrialPoint point = trial_point(graph, PolicyGraph::root, graph.initial_state);
  for (const Level earlier : Objectives::budgets_before(level))
    point.budget[earlier] = budgets[earlier] / graph.objectives[earlier].unit;
  return lowest_point(graph, training.policy.at(PolicyGraph::root), point)[level] *
         graph.objectives[level].unit;
}

std::vector<std::optional<double>> cost_bounds_at(const TrainingState& training, const Budgets& budgets) {
  const std::vector<double> point = root_point_at(training, budgets);
  const CutPool& costs = root_costs(training);
  std::vector<std::optional<double>> bounds;
  double best = costs.floor();
  for (int cuts = 0; cuts <= costs.size(); ++cuts) {
    if (cuts > 0) best = std::max(best, costs.evaluate(cuts - 1, point));
    bounds.push_back(in_money(training.graph, best));
  }
  return bounds;
}

std::vector<BoundedPoint> cost_corners(const TrainingState& training, const Budgets& budgets, double price) {
  return corners_along(root_costs(training), root_point_at(training, budgets),
                       training.graph.objectives.last_expected(), price);
}

std::optional<double> objective_bound_at(const TrainingState& training, const Budgets& budgets) {
  if (!training.policy.buys_violation()) return cost_bounds_at(training, budgets).back();
  const double price = training.policy.frontier_price;
  const BoundedPoint best =
      cost_corners(training, budgets, price * (1 + tolerance::relative_rounding)).back();
  return in_money(training.graph, best.bound + price * best.point[training.graph.objectives.last_expected()]);
}

// The optimum is no worse than the policy in the first objective in which they differ. Of the later ones
// nothing is known, except that a mean is at most the worst.
Budgets budgets_of_optimum(const TrainingState& training, Budgets reached, int settled_tiers) {
  constexpr double unlimited = 1e30;  // An infinity would turn a zero multiplier into NaN.
  for (const Level level : training.graph.objectives.budgets()) {
    const int tier = training.graph.objectives[level].tier;
    if (tier > settled_tiers) reached[level] = unlimited;
    if (tier == settled_tiers && level > training.policy.leading(tier)) reached[level] = reached[level - 1];
  }
  return reached;
}

bool limits_worst_path(const TrainingState& training, int tier) {
  const Level expected = Objectives::expected(tier);
  return training.policy.solves(Objectives::worst(tier)) ||
         (training.policy.solves(expected) && lowest_root_point(training)[expected] == 0);
}

bool limits_a_worst_path(const TrainingState& training) {
  return std::ranges::any_of(std::views::iota(0, training.graph.objectives.tiers()),
                             [&](int tier) { return limits_worst_path(training, tier); });
}

std::vector<TierBound> tier_bounds(const TrainingState& training, const Budgets& bounds) {
  const Objectives& objectives = training.graph.objectives;
  std::vector<TierBound> tiers;
  for (int tier = 0; tier < objectives.tiers() && !training.graph.penalty; ++tier) {
    TierBound& bound = tiers.emplace_back(bounds[training.policy.leading(tier)]);
    if (training.policy.carries(objectives, Objectives::worst(tier)))
      bound.expected = bounds[Objectives::expected(tier)];
  }
  return tiers;
}

bool has_lost_worst_path(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  return graph.problem->cycle &&
         std::ranges::any_of(std::views::iota(0, graph.worst_first_tiers), [&](int tier) {
           return lowest_root_point(training)[Objectives::worst(tier)] > 0;
         });
}

// While an earlier tier's bound is too low, a later tier's may lie above its optimum.
void state_bounds(const TrainingState& training, Result& result) {
  auto [violation, cost] = lower_bounds(training);
  if (has_lost_worst_path(training)) {
    std::ranges::fill(violation, 0);
    cost.reset();
  }
  std::fill(violation.begin() + Objectives::expected(0) + 1, violation.end(), 0);
  result.tiers = tier_bounds(training, violation);
  result.cost_bound = training.policy.buys_violation() ? std::nullopt : cost;
  if (has_integers(*training.graph.problem) && training.policy.limits_violation()) {
    result.cost_bound = objective_bound_at(training, budgets_of_optimum(training, violation, -1));
    if (result.tiers.front().expected)
      result.tiers.front().expected =
          violation_bound_at(training, Objectives::expected(0), budgets_of_optimum(training, violation, -1));
  }
  result.violation_price = training.saved_violation_price();
  result.frontier_price = training.configuration.frontier_price;
  result.cost_bound_proven =
      training.configuration.optimality_cuts_stay_valid || result.violation_bound() == 0;
}

// The cost is convex in the budgets, so it falls no faster than a cut that touches it.
std::optional<FirstSaving> first_saving_by_cuts(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  const CutPool& costs = root_costs(training);
  const int tier = graph.objectives.tiers() - 1;
  if (!training.configuration.has_budgets || !training.policy.solves(training.policy.leading(tier)) ||
      has_integers(*graph.problem))
    return std::nullopt;
  const std::vector<double> point = lowest_root_point(training);
  const auto [cut, value] = costs.highest(point);
  if (value <= costs.floor())
    return std::isfinite(costs.floor()) ? std::optional(FirstSaving{}) : std::nullopt;
  const double on_worst = costs.multiplier(cut, Objectives::worst(tier));
  const double on_both = on_worst + costs.multiplier(cut, Objectives::expected(tier));
  return FirstSaving{.amount = on_both * std::abs(graph.units.cost) / graph.units.tiers[tier].violation + 0,
                     .in_every_scenario = on_worst > 0};
}

TrialPoint initial_point(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  return with_least_budgets(graph, training.policy.at(PolicyGraph::root),
                            trial_point(graph, PolicyGraph::root, graph.initial_state));
}

// A later tier's bound can fall back to zero as the earlier budgets rise. The objective then stays, because
// cuts already rest on it. The root keeps only cuts that raised its bound, so any there shows the need.
void add_objectives_if_needed(TrainingState& training) {
  for (int tier = 0; tier < training.graph.objectives.tiers(); ++tier) {
    if (training.policy.at(PolicyGraph::root).pools[Objectives::worst(tier)].size() > 0)
      add_expected_violation(training, tier);
  }
}

void add_expected_violation(TrainingState& training, int tier) {
  Policy& policy = training.policy;
  const Level worst = Objectives::worst(tier);
  if (training.configuration.has_budgets && !training.graph.problem->cycle && policy.solves(worst) &&
      !policy.solves(worst + 1))
    policy.levels.insert(std::ranges::upper_bound(policy.levels, worst), worst + 1);
}

}  // namespace pfsddp::engine
