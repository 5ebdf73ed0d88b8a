#include "engine/sddp/evaluator.hpp"

#include <algorithm>
#include <utility>

#include "engine/sddp/paths.hpp"

namespace pfsddp::engine {
namespace {

// The constants of this schedule are round figures. Work is in the units of `work_of`.

// Without --gap, training on a small tree goes on to the optimum while the run has done less work than this.
constexpr double cheap_run = 1e9;

// An estimate takes the paths that this much work allows, and at least `fewest_to_pass`. Fewer would leave
// its interval unreliable. It may give up after `fewest_to_give_up`.
constexpr double cheap_estimate = 2e9;
constexpr int fewest_to_pass = 30;
constexpr int fewest_to_give_up = 8;
constexpr int largest_cheap_estimate = 1000;

// To close the gap, it may grow to this much work, or to half of the run's so far.
constexpr double affordable_estimate = 1e10;

// While its interval leaves open whether the gap is closed, it may take this share of the run's work so far.
constexpr double share_for_doubt = 0.05;

// Whether the near end of the cost's interval is within the gap, and nothing else is amiss.
bool may_yet_pass(const Convergence& convergence, double gap) {
  const bool lacks_only_cost = convergence.lacks == Lack::cost || convergence.lacks == Lack::paths;
  return lacks_only_cost && convergence.gap && convergence.proven_gap &&
         2 * *convergence.gap - *convergence.proven_gap < gap;
}

void add_findings(const EvaluationResult& from, EvaluationResult& to) {
  to.broke_constraints |= from.broke_constraints;
  to.failures.add(from.failures);
  add_trial_points(from.trial_points, to.trial_points);
}

}  // namespace

Evaluator::Evaluator(TrainingState& training, const Settings& settings, std::function<void(Layers&)> on_tree)
    : training_(training), settings_(settings), tree_options_{std::move(on_tree)} {}

// With one path, the evaluation is the next forward pass, and so costs nothing.
bool Evaluator::is_due_on_tree(const BoundHistory& history) const {
  const Problem& problem = *training_.graph.problem;
  const double work_of_one = training_.path_work() * (tree_nodes(problem) / count(problem.stages));
  return is_deterministic(problem) || history.idle_iterations() > 0 ||
         training_.solvers.work() - work_at_last_ >= 2 * work_of_one;
}

bool Evaluator::is_due_on_sample(const BoundHistory& history) const {
  if (history.idle_iterations() == 10) return true;
  const double gap = target_gap(settings_);
  if (gap == 0 || !history.is_flat(0.25, 5, gap)) return false;
  // A run that may have converged gets a stress pass as its last iteration, so that it can say so.
  if (settings_.iterations == training_.finished_iterations + 1) return true;
  const double work_of_one =
      (stress_paths_for_cuts(training_) + fewest_to_give_up) * controlled_path_work(training_);
  return training_.solvers.work() - work_at_last_ >= std::max(2 * work_of_one, work_at_last_ / 4);
}

// --simulations limits it too.
int Evaluator::estimate_size(double work, int fewest) const {
  const double paths = std::max<double>(fewest, work / controlled_path_work(training_));
  return static_cast<int>(std::min<double>(paths, settings_.simulations.value_or(1'000'000)));
}

// Training draws paths between any two policies, in a resumed run too, so no two of them share a sample.
std::uint64_t Evaluator::fresh_seed() {
  return path_key(path_key(settings_.seed, Use::evaluation, training_.paths_drawn), Use::evaluation,
                  samples_drawn_++);
}

UpperBounds Evaluator::evaluate_tree() {
  // A simulation starts from new LPs, and must take the decisions that were evaluated.
  if (!training_.configuration.decisions_are_unique) training_.solvers.forget();
  UpperBounds upper{evaluate_exactly(training_, tree_options_)};
  if (!upper.evaluation) return upper;
  upper.convergence = test_convergence(training_, *upper.evaluation, target_gap(settings_));
  upper.worth_refining =
      !settings_.gap && training_.solvers.work() < cheap_run &&
      test_convergence(training_, *upper.evaluation, tolerance::optimal_gap).lacks != Lack::nothing;
  return upper;
}

UpperBounds Evaluator::evaluate_sample() {
  if (!training_.configuration.decisions_are_unique) training_.solvers.forget();
  return {
      evaluate_on_sample(training_, {.seed = fresh_seed(), .paths = sample_size(), .for_training = true})};
}

// Takes `fewest_paths`, and then more while that promises to close the gap.
UpperBounds Evaluator::estimate(int fewest_paths, int most_paths, bool may_give_up) {
  const PolicyGraph& graph = training_.graph;
  const bool risk_averse = is_risk_averse(*graph.problem);
  Estimator of_cost(training_, fresh_seed(),
                    risk_averse ? Estimator::Weights::risk : Estimator::Weights::probabilities);
  const Budgets least = violation_bounds(training_);
  const auto is_controlled = [&](int tier) {
    const Level level = Objectives::expected(tier);
    return least[level] > 0 || training_.policy.buys(graph.objectives, level);
  };
  const auto tiers = std::views::iota(0, graph.objectives.tiers());
  // Violation is never weighted by risk, so it then needs paths of its own.
  std::optional<Estimator> apart;
  if (risk_averse && std::ranges::any_of(tiers, is_controlled))
    apart.emplace(training_, fresh_seed(), Estimator::Weights::probabilities);
  Estimator& of_violation = apart ? *apart : of_cost;

  UpperBounds upper{{.trial_points = TrialPoints(graph.subproblems.size())}};
  upper.estimate_only = true;
  for (int paths = std::min(fewest_to_give_up, fewest_paths); paths > of_cost.paths();) {
    const bool whole = of_cost.extend_to(paths, upper) && of_violation.extend_to(paths, upper);
    if (upper.is_void()) upper.evaluation.reset();
    if (upper.is_void() || of_violation.paths() < 2) break;
    const Interval cost = of_cost.cost();
    upper.evaluation = Evaluation{.tiers = std::vector<TierViolation>(tiers.size())};
    Estimate& estimate = upper.evaluation->estimate.emplace(of_cost.paths(), cost.mean, cost.half_width);
    for (const int tier : tiers) {
      const Interval violation = of_violation.violation(tier);
      estimate.tiers.push_back({violation.mean, violation.half_width, is_controlled(tier),
                                of_cost.exceeded_budget(tier) || of_violation.exceeded_budget(tier)});
    }
    upper.convergence = test_convergence(training_, *upper.evaluation, target_gap(settings_));
    const std::optional<double> needed = upper.convergence.paths_needed;
    const bool promising = upper.convergence.lacks == Lack::nothing || (needed && *needed <= most_paths);
    const bool in_doubt = may_yet_pass(upper.convergence, target_gap(settings_)) &&
                          2 * paths <= estimate_size(share_for_doubt * training_.solvers.work(), 0);
    if (!whole || (may_give_up && !promising && !in_doubt)) break;
    if (may_give_up && !promising) {
      paths *= 2;
      continue;
    }
    // A size that a few paths suggest is approached by doubling, as it may be far off.
    if (needed && promising)
      paths = std::min(most_paths, std::clamp(static_cast<int>(*needed), paths + paths / 4, 2 * paths));
    paths = std::max(paths, std::min(fewest_paths, 4 * of_cost.paths()));
  }
  of_cost.add_trial_points(upper.trial_points);
  return upper;
}

void Evaluator::combine(UpperBounds estimated, UpperBounds& sampled) const {
  add_findings(estimated, sampled);
  if (sampled.is_void()) sampled.evaluation.reset();
  if (!sampled.evaluation) return;
  if (estimated.evaluation)
    adopt_estimate(training_, *estimated.evaluation->estimate, sampled.cost_shares, *sampled.evaluation);
  sampled.convergence = test_convergence(training_, *sampled.evaluation, target_gap(settings_));
  const bool reliable = estimated.evaluation && sampled.sought_worst &&
                        estimated.evaluation->estimate->paths >= estimate_size(0, fewest_to_pass);
  if (sampled.convergence.lacks == Lack::nothing && !reliable) sampled.convergence.lacks = Lack::paths;
}

std::optional<UpperBounds> Evaluator::upper_bounds_if_due(const BoundHistory& history,
                                                          const BackwardResult& backward,
                                                          bool before_wide_pass) {
  std::optional<UpperBounds> upper;
  if (training_.configuration.small_tree) {
    if (!is_due_on_tree(history)) return std::nullopt;
    upper = evaluate_tree();
  } else if (!std::exchange(wants_stress_pass_, false)) {
    wants_stress_pass_ = (before_wide_pass && target_gap(settings_) > 0) || is_due_on_sample(history);
    return std::nullopt;
  } else if (sample_size() >= 2 && target_gap(settings_) > 0 &&
             stress_pass_settled(training_, history, backward, target_gap(settings_))) {
    const int fewest = std::min(largest_cheap_estimate, estimate_size(cheap_estimate, fewest_to_pass));
    const int most =
        estimate_size(std::max(affordable_estimate, training_.solvers.work() / 2), fewest_to_pass);
    upper = estimate(fewest, most, true);
    if (upper->evaluation && upper->convergence.lacks == Lack::nothing) {
      UpperBounds sampled = evaluate_sample();
      combine(std::move(*upper), sampled);
      upper = std::move(sampled);
    }
  }
  work_at_last_ = training_.solvers.work();
  return upper;
}

UpperBounds Evaluator::final_upper_bounds(const Stopwatch& allowance, bool stressed) {
  if (training_.configuration.small_tree) {
    training_.stop_by(allowance.part(0.6));
    training_.report_activity({Activity::Kind::evaluating});
    UpperBounds upper = evaluate_tree();
    // A tree that takes too long gets a sample in the time that is left.
    if (upper.evaluation || upper.is_void() || is_deterministic(*training_.graph.problem)) {
      return upper;
    }
  }
  training_.stop_by(allowance.part(training_.configuration.small_tree ? 1 : 0.4));
  UpperBounds upper = evaluate_sample();
  if (!upper.evaluation) return upper;

  training_.stop_by(allowance.part(1));
  const double work = std::max(cheap_estimate, training_.solvers.work() / 4);
  const int paths = std::min(largest_cheap_estimate, estimate_size(work, fewest_to_give_up));
  combine(estimate(paths, paths, false), upper);
  if (upper.convergence.lacks == Lack::nothing && !stressed) upper.convergence.lacks = Lack::stress_pass;
  return upper;
}

}  // namespace pfsddp::engine
