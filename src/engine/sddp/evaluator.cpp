#include "engine/sddp/evaluator.hpp"

#include <algorithm>

namespace pfsddp::engine {

// The constants of this schedule are round figures. They decide when a gap is proven, never whether it holds.

Evaluator::Evaluator(TrainingState& training, const Settings& settings, const Stopwatch& stopwatch,
                     std::function<void(Layers&)> on_tree)
    : training_(training), settings_(settings), stopwatch_(stopwatch), tree_options_{std::move(on_tree)} {
  const Problem& problem = *training.graph.problem;
  const bool small_tree = training.configuration.small_tree;
  work_of_one_ =
      training.path_work() * (small_tree ? tree_nodes(problem) / count(problem.stages) : sample_size());
}

bool Evaluator::is_due(const BoundHistory& history) const {
  const Problem& problem = *training_.graph.problem;
  const double since = training_.solvers.work() - work_at_last_;
  if (training_.configuration.small_tree) {
    // With one path, the evaluation is the next forward pass, and so costs nothing.
    return is_deterministic(problem) || history.idle_iterations() > 0 || since >= 2 * work_of_one_;
  }
  // A sample's mean says nothing of a nested risk measure.
  if (settings_.gap == 0 || sample_size() < 2 || is_risk_averse(problem)) return false;
  if (history.idle_iterations() == 10) return true;
  return since >= std::max(work_of_one_, work_at_last_ / 2) && history.is_flat(0.25, 5, settings_.gap);
}

bool Evaluator::can_afford(double paths) const {
  constexpr double affordable_work = 1e10;
  constexpr double most_paths = 1e6;
  return paths <= most_paths &&
         paths * training_.path_work() <= std::max(affordable_work, training_.solvers.work() / 2);
}

UpperBounds Evaluator::evaluate(int paths) {
  // A simulation starts from new LPs, and must take the decisions that were evaluated.
  if (!training_.configuration.decisions_are_unique) training_.solvers.forget();
  const bool was_interrupted = stopwatch_.interrupted();
  const EvaluationSample sample{.seed = settings_.seed, .paths = paths, .seek_worst = true, .enough = [&] {
                                  return stopwatch_.interrupted() && !was_interrupted;
                                }};
  UpperBounds upper{training_.configuration.small_tree ? evaluate_exactly(training_, tree_options_)
                                                       : evaluate_on_sample(training_, sample)};
  if (upper.evaluation) upper.convergence = test_convergence(training_, *upper.evaluation, settings_.gap);
  return upper;
}

std::optional<UpperBounds> Evaluator::upper_bounds_if_due(const BoundHistory& history) {
  if (!is_due(history)) return std::nullopt;
  UpperBounds upper = evaluate(sample_size());
  // A sample that fails only for its width is extended once, to a size that can pass.
  if (const std::optional<double> needed = upper.convergence.paths_needed;
      needed && !settings_.simulations && can_afford(*needed)) {
    UpperBounds larger = evaluate(std::max(2 * sample_size(), static_cast<int>(*needed)));
    Failures failures = upper.failures;
    failures.add(larger.failures);
    if (larger.evaluation || !stopwatch_.reason_to_stop()) upper = std::move(larger);
    upper.failures = std::move(failures);
  }
  work_at_last_ = training_.solvers.work();
  return upper;
}

UpperBounds Evaluator::final_upper_bounds() {
  constexpr int hurried_sample = 30;
  return evaluate(stopwatch_.interrupted() ? std::min(sample_size(), hurried_sample) : sample_size());
}

}  // namespace pfsddp::engine
