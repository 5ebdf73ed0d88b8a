#include "engine/sddp/sampler.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/sddp/bounds.hpp"
#include "engine/sddp/coverage.hpp"
#include "engine/sddp/estimator.hpp"
#include "engine/sddp/paths.hpp"

namespace pfsddp::engine {

Sampler::Sampler(TrainingState& training, std::uint64_t seed)
    : training_(training), seed_(seed), pending_(training.graph.subproblems.size()) {
  if (training.configuration.smoothing) smoothing_.emplace(training.graph);
  if (training.configuration.neighbour_means) neighbour_means_.emplace(training.graph);
}

void Sampler::open_with(TrialPoints points, int paths) {
  pending_ = std::move(points);
  // A wide pass has a third of all the paths up to its end, and the next one grows from there.
  drawn_at_wide_pass_ = training_.paths_drawn += 3 * static_cast<std::int64_t>(paths);
  is_warm_ = true;
}

void Sampler::note(const BackwardResult& backward) {
  for (const TrialPoint& point : backward.far_points) {
    std::vector<TrialPoint>& points = pending_[point.node.subproblem];
    if (count(points) < training_.configuration.paths) points.push_back(point);
  }
  overspent_ = backward.any_overspending();
  has_met_infeasibility_ |= backward.new_cuts[Objectives::constraints] > 0;
}

void Sampler::note(const EvaluationResult& evaluated) {
  add_trial_points(evaluated.trial_points, pending_);
  pending_is_whole_tree_ = evaluated.evaluation && evaluated.evaluation->exact;
}

// With one path per iteration, only every other iteration explores, so that the policy itself is also
// followed.
Sample Sampler::next(bool stress_pass) {
  const int wide = stress_pass ? 0 : paths_of_wide_pass();
  const bool explores = overspent_ && (pending_is_whole_tree_ || training_.configuration.paths > 1 ||
                                       training_.total_iterations() % 2 == 0);
  Sample sample = make_sample(explores, std::max(wide, training_.configuration.paths));
  if (wide > 0) drawn_at_wide_pass_ = training_.paths_drawn;
  if (stress_pass) {
    const std::uint64_t seed = path_key(seed_, Use::training, training_.paths_drawn++);
    std::ranges::copy(stress_paths(stress_paths_for_cuts(training_), seed, Purpose::decide),
                      std::back_inserter(sample.paths));
  }
  sample.is_stress_pass = stress_pass;
  sample.covers_nodes = !training_.configuration.small_tree && has_markov_nodes(training_.graph) &&
                        (stress_pass || needs_coverage());
  return sample;
}

// 0 unless one is due. Each takes half as many paths as all passes before it, and the narrow passes in
// between take a fifth as many as it does. A model that converges soon never has one. The figures are round,
// and `widest` bounds the memory.
int Sampler::paths_of_wide_pass() const {
  constexpr int fewest_iterations_before = 40;
  const Problem& problem = *training_.graph.problem;
  const auto widest = static_cast<std::int64_t>(2000 / typical_visits(problem, count(problem.stages) - 1));
  const std::int64_t paths = std::min(widest, training_.paths_drawn / 2);
  const bool is_due = training_.configuration.wide_passes &&
                      training_.total_iterations() >= fewest_iterations_before &&
                      5 * (training_.paths_drawn - drawn_at_wide_pass_) >= paths;
  return is_due ? static_cast<int>(paths) : 0;
}

// Infeasible or unbounded stages may keep the first pass from bounding all nodes. It is then tried again,
// ever more rarely.
bool Sampler::needs_coverage() const {
  return training_.total_iterations() == 0 ||
         (std::has_single_bit(static_cast<unsigned>(training_.iteration)) &&
          has_node_without_bound(training_));
}

Sample Sampler::next_for_repair() {
  return make_sample(false, training_.configuration.paths);
}

// In the limit, cuts must be made at the very points that the policy reaches. So every eighth iteration keeps
// those, and so does any that follows an evaluation or precedes one.
void Sampler::smooth(const Sample& sample, ForwardResult& forward) {
  if (smoothing_) smoothing_->add_running_means(forward.trial_points);
  const bool keeps_points =
      sample.is_stress_pass || sample.covers_nodes || training_.total_iterations() % 8 == 2 ||
      std::ranges::any_of(sample.trial_points, [](const auto& points) { return !points.empty(); });
  if (!neighbour_means_ || keeps_points) return;
  if (training_.policy.limits_violation()) forward.feasibility_points = forward.trial_points;
  for (std::vector<TrialPoint>& points : forward.trial_points)
    points = neighbour_means_->means_for(training_.policy, std::move(points));
}

Sample Sampler::make_sample(bool explores, int paths) {
  Sample sample{.trial_points = std::exchange(pending_, TrialPoints(training_.graph.subproblems.size())),
                .covers_tree = std::exchange(pending_is_whole_tree_, false),
                .explores = explores,
                .turns = turns_for_training(*training_.graph.problem, training_.total_iterations())};
  if (smoothing_ && training_.total_iterations() == 0 && !smoothing_->has_begun()) {
    if (!is_warm_) smoothing_->add_opening_points(sample.trial_points);
  } else if (!sample.covers_tree) {
    sample.paths = draw_paths(explores, paths);
    sample.stress = stress_path();
  }
  return sample;
}

std::vector<Path> Sampler::draw_paths(bool explores, int number) {
  std::vector<Path> paths(number);
  for (Path& path : paths) {
    // Shifts are spread evenly up to this many standard deviations, which was tuned on the sampled case.
    constexpr double largest_tilt = 4;
    const double share = std::fmod(static_cast<double>(training_.paths_drawn) * std::numbers::phi, 1);
    if (training_.tilting) path.tilt = share * largest_tilt;
    path.key = path_key(seed_, Use::training, training_.paths_drawn++);
  }
  for (int k = number - 1; explores && k >= 0; k -= training_.configuration.paths)
    paths[k].purpose = Purpose::explore;
  paths.front().guided = tier_to_guide_by();
  return paths;
}

// In every other iteration. The tiers that carry a budget take turns.
std::optional<int> Sampler::tier_to_guide_by() const {
  const Objectives& objectives = training_.graph.objectives;
  std::vector<int> carrying;
  for (int tier = 0; tier < objectives.tiers(); ++tier) {
    if (training_.policy.carries(objectives, Objectives::worst(tier))) carrying.push_back(tier);
  }
  if (carrying.empty() || training_.total_iterations() % 2 == 0) return std::nullopt;
  return carrying[training_.total_iterations() / 2 % count(carrying)];
}

// Every fourth iteration (not tuned) adds an extreme path, if a single path could decide feasibility.
std::optional<Path> Sampler::stress_path() const {
  if (training_.configuration.small_tree || training_.total_iterations() % 4 != 2) return std::nullopt;
  const bool one_path_matters = has_met_infeasibility_ || limits_a_worst_path(training_);
  if (!one_path_matters) return std::nullopt;
  // Half of them are paths 0 and 1, the two extremes, since the policy keeps changing. The rest are new.
  const auto round = static_cast<std::uint64_t>(training_.total_iterations() / 4);
  return Path{.stress = round % 4 < 2 ? round % 4 : round / 2 + round % 2};
}

}  // namespace pfsddp::engine
