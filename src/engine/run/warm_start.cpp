#include "engine/run/warm_start.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/run/simulate.hpp"
#include "engine/sddp/estimator.hpp"
#include "engine/sddp/paths.hpp"

namespace pfsddp::engine {
namespace {

// Round figures. The pass gets a share of the paths that trained the guide, as far as that much work allows.
constexpr double share_of_old_paths = 0.25;
constexpr double affordable_opening = 2e11;
constexpr int fewest_opening_paths = 16;
constexpr int most_opening_paths = 1000;
constexpr int paths_to_judge_a_shift = 16;

// Whether the first does better on the same paths. Violations within a tenth of each other count as equal,
// since a guide never has the least.
bool does_better(const Problem& problem, const std::optional<Evaluation>& first,
                 const std::optional<Evaluation>& second) {
  if (!first || !second) return first.has_value();
  if (first->infeasible_scenarios != second->infeasible_scenarios)
    return first->infeasible_scenarios < second->infeasible_scenarios;
  for (int tier = 0; tier < count(first->tiers); ++tier) {
    const double own = first->tiers[tier].expected;
    const double other = second->tiers[tier].expected;
    if (std::abs(own - other) > 0.1 * std::max(own, other)) return own < other;
  }
  return problem.sense == Sense::minimize ? first->cost < second->cost : first->cost > second->cost;
}

// It tries no shift, the one that aligns the last stages, and then larger ones while they do better.
int best_shift(const Problem& problem, const Guide& guide, Settings settings,
               const SimulationObserver& observer) {
  settings.simulations = paths_to_judge_a_shift;
  std::map<int, std::optional<Evaluation>> tried;
  int best = 0;
  const auto improves = [&](int shift) {
    if (shift >= guide.stages || tried.contains(shift)) return false;
    tried[shift] = simulate(problem, guide.policy(shift), settings, {}, observer).evaluation;
    if (!does_better(problem, tried[shift], tried[best])) return false;
    best = shift;
    return true;
  };
  improves(0);
  improves(guide.stages - count(problem.stages));
  while (improves(best + 1)) continue;
  return best;
}

}  // namespace

Opening open_by_guide(const TrainingState& training, const Guide& guide, const Settings& settings,
                      const Stopwatch& stopwatch) {
  const PolicyGraph& graph = training.graph;
  const Problem& problem = *graph.problem;
  Settings sample{.seed = path_key(settings.seed, Use::training, guide.paths_drawn),
                  .threads = settings.plain ? 1 : settings.threads};
  SimulationObserver observer{.interrupted = [&] { return stopwatch.is_over_here(); }};
  Opening opening{.trial_points = TrialPoints(graph.subproblems.size())};
  opening.start.shift = best_shift(problem, guide, sample, observer);

  const double wanted = std::min(share_of_old_paths * static_cast<double>(guide.paths_drawn),
                                 affordable_opening / controlled_path_work(training));
  sample.simulations =
      is_deterministic(problem)
          ? 1
          : static_cast<int>(std::clamp<double>(wanted, fewest_opening_paths, most_opening_paths));
  observer.on_scenario = [&](const ScenarioRecord& scenario) {
    ++opening.start.paths;
    for (int t = 1; t < count(graph.subproblems); ++t) {
      const int stage = graph.subproblems[t].first_stage();
      const auto state = scenario.stages[stage]->columns.begin();
      const int node = problem.stages[stage - 1].outcomes[scenario.stages[stage - 1]->outcome].node;
      opening.trial_points[t].push_back(
          scaled_trial_point(graph, stage, node, {state, state + problem.stages[stage].incoming}));
    }
  };
  simulate(problem, guide.policy(opening.start.shift), sample, {}, observer);
  return opening;
}

}  // namespace pfsddp::engine
