#include "engine/run/warm_start.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/policy/representative_points.hpp"
#include "engine/run/simulate.hpp"
#include "engine/sddp/estimator.hpp"
#include "engine/sddp/paths.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// Round figures. The first pass has at most as many trial points in a stage as this much work allows, and as
// half of the paths that trained the guide.
constexpr double affordable_opening = 2e11;
constexpr double fewest_opening_points = 16;
constexpr double most_opening_points = 500;
constexpr int paths_for_each_point = 2;
constexpr int paths_to_judge_a_shift = 16;

// The representative points may miss the guide's value functions by this share of the gap, over all stages.
// They find the rare states. But the guide's functions are coarse themselves, so each brings some points that
// are taken as they come. Both were tuned on the four-area case of docs/performance.md.
constexpr double share_of_gap = 0.3;
constexpr int ordinary_points_for_each = 6;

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
  if (problem.cycle) return 0;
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

// By coordinate, the error that one stage may have. A pool's size is its largest value at a path's points.
std::vector<double> tolerances_of(const TrainingState& guide, const TrialPoints& points, double gap) {
  const PolicyGraph& graph = guide.graph;
  std::vector<double> sizes(graph.objectives.size());
  for (const std::vector<TrialPoint>& of_stage : points) {
    if (of_stage.empty()) continue;
    const ValueFunction& function = guide.policy.at(of_stage.front().node);
    std::vector<double> lowest = lowest_point(graph, function, of_stage.front());
    lowest[graph.objectives.cost()] = function.pools[graph.objectives.cost()].value(lowest);
    for (Level level = 0; level < count(sizes); ++level) {
      if (std::isfinite(lowest[level])) sizes[level] = std::max(sizes[level], std::abs(lowest[level]));
    }
  }
  std::vector<double> tolerances(first_state_coordinate(graph));
  for (int coordinate = 0; coordinate < count(tolerances); ++coordinate) {
    // A violation that this path avoids is measured against a typical one, which is 1.
    const double size = sizes[level_of(graph, coordinate)];
    tolerances[coordinate] = share_of_gap * gap * (size > 0 ? size : 1) / count(points);
  }
  return tolerances;
}

// Those of one subproblem, for each of its nodes in proportion.
std::vector<TrialPoint> chosen_among(const TrainingState& guide, std::vector<TrialPoint> points,
                                     std::span<const double> tolerances, int most) {
  std::ranges::stable_sort(points, {}, &TrialPoint::node);
  std::vector<TrialPoint> chosen;
  for (auto first = points.begin(); first != points.end();) {
    const std::span<const TrialPoint> own(
        first, std::ranges::upper_bound(points, first->node, {}, &TrialPoint::node));
    const int share = 1 + most * count(own) / count(points);
    const std::vector<int> telling =
        representative_points(guide.graph, guide.policy.at(first->node), own, tolerances, share);
    for (const int k : telling) chosen.push_back(own[k]);
    const int more = std::min(share - count(telling), ordinary_points_for_each * count(telling));
    for (int k = 0; k < more; ++k) chosen.push_back(own[k * own.size() / more]);
    first += count(own);
  }
  return chosen;
}

}  // namespace

Opening open_by_guide(const TrainingState& training, const Guide& guide, const Settings& settings,
                      const Stopwatch& stopwatch) {
  const PolicyGraph& graph = training.graph;
  const Problem& problem = *graph.problem;
  const Settings sample{.seed = path_key(settings.seed, Use::training, guide.paths_drawn),
                        .threads = settings.plain ? 1 : settings.threads};
  // Each rank runs the guide by itself. If time runs out on one, all stop before the first pass.
  const auto is_over = [&] { return stopwatch.is_over_here(); };
  Opening opening{.trial_points = TrialPoints(graph.subproblems.size())};
  opening.start.shift = best_shift(problem, guide, sample, {.interrupted = is_over});
  const SavedPolicy policy = guide.policy(opening.start.shift);
  TrainingState guiding(problem, sample, &policy);
  guiding.stop_by(Stopwatch({}, is_over));

  const double affordable = std::min(static_cast<double>(guide.paths_drawn) / 2,
                                     affordable_opening / controlled_path_work(training));
  const int most = static_cast<int>(std::clamp(affordable, fewest_opening_points, most_opening_points));
  std::vector<Path> paths(is_deterministic(problem) ? 1 : paths_for_each_point * most,
                          {.purpose = Purpose::explore});
  for (int k = 0; k < count(paths); ++k) paths[k].key = path_key(sample.seed, Use::training, k);
  opening.start.paths = count(paths);
  TrialPoints reached(guiding.graph.subproblems.size());
  add_trial_points(follow_paths(guiding, paths).layers, reached);
  reached.resize(guiding.graph.subproblems.size());

  const std::vector<double> tolerances = tolerances_of(guiding, reached, target_gap(settings));
  for (int t = 1; t < count(reached) && !is_over(); ++t) {
    const int stage = guiding.graph.subproblems[t].first_stage();
    // Where the two policies join different stages, the state is taken to stand for that of the next start.
    const int own = graph.subproblem_of(stage - 1) + 1;
    if (own == graph.terminal() || graph.subproblems[own].incoming != problem.stages[stage].incoming)
      continue;
    const int start = graph.subproblems[own].first_stage();
    opening.trial_points[own].clear();
    for (const TrialPoint& point : chosen_among(guiding, std::move(reached[t]), tolerances, most)) {
      opening.trial_points[own].push_back(scaled_trial_point(
          graph, start, start == stage ? point.node.markov : 0, unscaled_state(guiding.graph, point)));
    }
    opening.widest = std::max(opening.widest, count(opening.trial_points[own]));
  }
  return opening;
}

}  // namespace pfsddp::engine
