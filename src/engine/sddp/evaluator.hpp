// When, and on how many paths, the policy is evaluated during training.
//
// The paper updates Z_up in every iteration. On any tree but a single path, that would take most of the time.
#pragma once

#include <optional>

#include "engine/parallel/stopwatch.hpp"
#include "engine/sddp/bound_history.hpp"
#include "engine/sddp/convergence.hpp"
#include "engine/sddp/evaluation.hpp"

namespace pfsddp::engine {

// The policy's own violation and cost, and how they compare with the lower bounds.
struct UpperBounds : EvaluationResult {
  Convergence convergence{};
};

class Evaluator {
 public:
  // `on_tree` gets each evaluation of the whole tree: see EvaluationOptions::on_scenarios.
  Evaluator(TrainingState& training, const Settings& settings, const Stopwatch& stopwatch,
            std::function<void(Layers&)> on_tree);

  // None unless an evaluation is due. They take about a third of the work, or less.
  std::optional<UpperBounds> upper_bounds_if_due(const BoundHistory& history);

  // On no more than the default sample; less after an interruption.
  UpperBounds final_upper_bounds();

 private:
  [[nodiscard]] int sample_size() const {
    return settings_.simulations.value_or(training_.default_sample_size());
  }
  [[nodiscard]] bool is_due(const BoundHistory& history) const;
  [[nodiscard]] bool can_afford(double paths) const;
  UpperBounds evaluate(int paths);

  TrainingState& training_;
  const Settings& settings_;
  const Stopwatch& stopwatch_;
  EvaluationOptions tree_options_;
  double work_of_one_;
  double work_at_last_ = 0;  // Of the whole run, when the last evaluation ended.
};

}  // namespace pfsddp::engine
