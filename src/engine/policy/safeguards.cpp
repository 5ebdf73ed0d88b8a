#include "engine/policy/safeguards.hpp"

namespace pfsddp::engine {
namespace {

// The first price, as a multiple of the exchange rate that the model's own numbers suggest. It is a round
// figure: a price that proves too low is raised.
constexpr double price_headroom = 10;

// A cost cut with multiplier L loses L times each later rise of the feasibility cuts. With many states on a
// large tree those rise for a long time, so cuts made at a high price go slack. There the price starts at one
// typical cost for one typical violation, which are both 1 in the graph's units. With few states the cuts
// settle early, and a low price would only hold the bound down.
constexpr double low_cost_price = 1;

// How far a price may rise above the one with headroom. A small tree branches too few times for prices to
// compound far. The limit for a large tree was set on a 60-stage model under CVaR, where they reached 1e15
// without one.
constexpr double small_tree_price_span = 1e10;
constexpr double large_tree_price_span = 1e3;
// Without a risk measure nothing compounds. And in a cycle the least violation is often a matter of very long
// runs of bad luck, which make its last units dear.
constexpr double cycle_price_span = 1e5;

}  // namespace

ByBudget zeros_by_budget(const Objectives& objectives) {
  ByBudget zeros(objectives.size(), std::vector<double>(objectives.size()));
  return zeros;
}

Safeguards initial_safeguards(const PolicyGraph& graph, bool small_tree, bool low_price) {
  const Objectives& objectives = graph.objectives;
  const bool is_neutral_cycle = graph.problem->cycle && !is_risk_averse(*graph.problem);
  const double span = small_tree         ? small_tree_price_span
                      : is_neutral_cycle ? cycle_price_span
                                         : large_tree_price_span;
  Safeguards safeguards{.price = zeros_by_budget(objectives), .ceiling = zeros_by_budget(objectives)};
  for (Level level = 0; level < objectives.size(); ++level) {
    for (const Level budget : Objectives::budgets_before(level)) {
      const TierUnits& units = graph.units.tiers[objectives[budget].tier];
      const double rate = level == objectives.cost() ? units.exchange_rate
                          : objectives[level].tier == objectives[budget].tier
                              ? 1
                              : 1 / std::min(1.0, units.least_weight);
      const double price = price_headroom * rate;
      safeguards.price[level][budget] = level == objectives.cost() && low_price ? low_cost_price : price;
      // Across another objective, a multiplier includes the product of the two multipliers between.
      safeguards.ceiling[level][budget] = (budget + 1 < level ? price_headroom * span : span) * price;
    }
  }
  return safeguards;
}

}  // namespace pfsddp::engine
