#include "engine/sddp/configuration.hpp"

#include <algorithm>
#include <cmath>

#include "engine/stage/budget_step.hpp"
#include "engine/stage/capped_step.hpp"

namespace pfsddp::engine {
namespace {

// Cuts converge slowly on many states. A problem with few gains nothing from joining or smoothing, and stays
// as a textbook would solve it. The limit is a round figure between the 4 states of the four-area case and
// the 64 of the history case (docs/performance.md).
bool has_many_states(const Problem& problem) {
  return std::ranges::any_of(problem.stages, [](const Stage& stage) { return stage.incoming >= 16; });
}

// Joined stages leave fewer functions to learn, but each pivot costs more. Both limits were tuned on the
// history case.
int stages_to_join(const Problem& problem) {
  if (!has_many_states(problem) || has_integers(problem)) return 1;
  constexpr double most_rows = 8000;
  constexpr double fewest_subproblems = 4;
  double rows = 0;
  for (const Stage& stage : problem.stages) rows += count(stage.rows);
  const double subproblems = std::max(fewest_subproblems, std::ceil(rows / most_rows));
  return static_cast<int>(std::ceil(count(problem.stages) / subproblems));
}

std::vector<int> subproblem_starts(const Problem& problem, int join) {
  std::vector<int> starts{0};
  for (int t = 1; t < count(problem.stages); ++t) {
    const bool begins_cycle = problem.cycle && problem.cycle->first == t;
    if (t - starts.back() >= join || begins_cycle || !is_certain(problem.stages[t - 1]) ||
        !is_certain(problem.stages[t])) {
      starts.push_back(t);
    }
  }
  return starts;
}

// Several paths keep the threads busy between barriers, and reuse an LP while it is in the cache. But no path
// sees the cuts of the others, so they are few, and fewer where LPs are large. The count for small LPs was
// tuned on the four-area case, on two cores.
int paths_per_iteration(const Problem& problem, bool small_tree) {
  if (is_deterministic(problem)) return 1;
  if (has_integers(problem)) return 2;
  return has_small_lps(problem) && !small_tree ? 4 : 2;
}

void choose_step_2(const Problem& problem, Configuration& configuration) {
  const bool capped = configuration.method == Method::paper && has_hard_rows(problem);
  configuration.optimality_step = capped ? solve_within_caps : solve_within_budgets;
  configuration.has_budgets = !capped;
  configuration.optimality_cuts_stay_valid = !capped;
  configuration.decisions_are_unique = !capped && !has_integers(problem);
}

// Whether some cut bounds the tier's objective at this `place`, 0 or 1, or has a slope on its budget.
bool rests_on(const SavedPolicy& policy, int place) {
  for (const SavedValueFunction& future : policy.futures) {
    for (const NodeCuts& node : future.nodes) {
      for (int tier = 0; tier < count(node.tiers); ++tier) {
        const auto has_slope = [&](const SavedCut& cut) { return cut.budget_slopes[2 * tier + place] != 0; };
        if (!(place == 0 ? node.tiers[tier].worst : node.tiers[tier].expected).empty() ||
            std::ranges::any_of(node.cost, has_slope))
          return true;
      }
    }
  }
  return false;
}

// Under a risk measure, the multiplier of an expected violation compounds from stage to stage, and round a
// cycle it has no limit. That of the worst path does not compound. Both violations are zero for the same
// policies, so the worst path's takes the place of the other for as long as its bound is zero.
bool guards_worst_path(const Problem& problem, const Settings& settings, const Configuration& configuration,
                       const SavedPolicy* saved) {
  if (!problem.cycle || !is_risk_averse(problem) || configuration.method != Method::pf ||
      configuration.frontier_price || has_integers(problem) || settings.must_violate)
    return false;
  return saved == nullptr || rests_on(*saved, 0) || (saved->blocks == 0 && !rests_on(*saved, 1));
}

// Whether the tier's worst path comes before its expected violation.
bool puts_worst_first(const Configuration& configuration, int tier) {
  return tier < configuration.graph.worst_first_tiers;
}

bool minimises_violation(const PolicyGraph& graph, const Configuration& configuration) {
  return configuration.method != Method::penalty && has_hard_rows(*graph.problem);
}

}  // namespace

Configuration configure(const Problem& problem, const Settings& settings, const SavedPolicy* saved) {
  Configuration chosen;
  chosen.method = saved != nullptr ? saved->method : settings.method;
  chosen.measure = saved != nullptr ? saved->measure : settings.violation.value_or(problem.measure);
  chosen.frontier_price = saved != nullptr ? saved->frontier_price : settings.frontier_price;
  if (problem.cycle) chosen.measure = ViolationMeasure::expected;
  // The paper's method takes only those that leave its cuts and decisions as they are.
  const auto departs_by = [&](Acceleration acceleration) {
    return settings.uses(acceleration) && chosen.method != Method::paper;
  };
  if (saved != nullptr) {
    for (const SavedValueFunction& future : saved->futures) chosen.graph.starts.push_back(future.stage);
    chosen.graph.blocks = saved->blocks > 0;
  } else {
    const int join =
        settings.join.value_or(departs_by(Acceleration::joined_stages) ? stages_to_join(problem) : 1);
    chosen.graph.starts = subproblem_starts(problem, join);
    chosen.graph.blocks = chosen.method == Method::pf && departs_by(Acceleration::blocks);
  }
  if (chosen.method == Method::penalty)
    chosen.graph.penalty = saved != nullptr ? saved->penalty : settings.penalty;

  const bool guards = guards_worst_path(problem, settings, chosen, saved);
  chosen.graph.worst_first_tiers =
      worst_first_tiers(problem, chosen.method, guards ? ViolationMeasure::worst : chosen.measure,
                        chosen.frontier_price.has_value());
  if (guards && chosen.graph.worst_first_tiers > 0) chosen.graph.blocks = false;

  chosen.small_tree = is_evaluated_whole(problem);
  chosen.paths =
      settings.paths.value_or(settings.plain ? 1 : paths_per_iteration(problem, chosen.small_tree));
  chosen.solver_slots = solver_slots(problem, settings);
  chosen.warm_start_order = settings.uses(Acceleration::warm_start_order);
  chosen.smoothing = is_deterministic(problem) && !problem.cycle && !has_integers(problem) &&
                     has_many_states(problem) && departs_by(Acceleration::running_means);
  // A mean of whole states is not whole, and a search takes too long for a wide pass.
  const bool is_large_lp = !chosen.small_tree && !has_integers(problem);
  chosen.cuts_stay_rough = is_large_lp && has_many_states(problem);
  chosen.low_price = chosen.cuts_stay_rough && settings.uses(Acceleration::low_price);
  // Whoever counts iterations or paths expects iterations of one size.
  chosen.wide_passes = is_large_lp && !chosen.cuts_stay_rough && !settings.iterations && !settings.paths &&
                       departs_by(Acceleration::wide_passes);
  chosen.tilting = chosen.cuts_stay_rough && departs_by(Acceleration::tilted_paths);
  chosen.neighbour_means = chosen.cuts_stay_rough && departs_by(Acceleration::neighbour_means);
  chosen.trades_violation = chosen.cuts_stay_rough && departs_by(Acceleration::violation_price);
  choose_step_2(problem, chosen);
  return chosen;
}

std::vector<Level> initial_levels(const PolicyGraph& graph, const Configuration& configuration) {
  const Objectives& objectives = graph.objectives;
  const bool buys_last = configuration.frontier_price.value_or(infinity) < infinity;
  const int tiers = minimises_violation(graph, configuration) ? objectives.tiers() - (buys_last ? 1 : 0) : 0;
  std::vector<Level> levels;
  levels.reserve(tiers + 1);
  for (int tier = 0; tier < tiers; ++tier)
    levels.push_back(puts_worst_first(configuration, tier) ? Objectives::worst(tier)
                                                           : Objectives::expected(tier));
  levels.push_back(objectives.cost());
  return levels;
}

StageOptions stage_options(const PolicyGraph& graph, const Configuration& configuration,
                           const Settings& settings, bool traced) {
  StageOptions options{.lp = {.cuts_on_demand = settings.uses(Acceleration::cuts_on_demand),
                              .presolve = settings.uses(Acceleration::presolve),
                              .solver = {.keep_factorization = !settings.plain,
                                         .warm_simplex = settings.uses(Acceleration::warm_simplex)}},
                       .optimality_step = configuration.optimality_step,
                       .skips_met_tiers = settings.uses(Acceleration::met_tiers) && configuration.has_budgets,
                       .traced = traced};
  // Each objective that may come to be solved needs its row from the start.
  if (!configuration.has_budgets || !minimises_violation(graph, configuration)) return options;
  for (int tier = 0; tier < graph.objectives.tiers(); ++tier) {
    if (puts_worst_first(configuration, tier)) options.lp.budgets.push_back(Objectives::worst(tier));
    options.lp.budgets.push_back(Objectives::expected(tier));
  }
  return options;
}

}  // namespace pfsddp::engine
