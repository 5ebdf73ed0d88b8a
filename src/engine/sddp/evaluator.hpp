// When, and on how many paths, the policy is evaluated during training.
//
// The paper updates Z_up in every iteration. On any tree but a single path, that would take most of the time.
// A small tree is evaluated whole. A test on a large one has three parts:
//
//   1. A stress pass: an iteration whose forward pass also follows the stress paths, and reaches every Markov
//      node. Samples rarely meet a long run of bad luck, so what lies there must first give cuts.
//   2. An estimate with control variates (estimator.hpp), on as many paths as it needs.
//   3. If that closes the gap, a plain sample for the statistics, and the stress paths for the worst
//   violation.
//
// Each sample is drawn afresh, since the one before may have given trial points.
#pragma once

#include <optional>

#include "engine/sddp/add_cuts.hpp"
#include "engine/sddp/bound_history.hpp"
#include "engine/sddp/convergence.hpp"
#include "engine/sddp/estimator.hpp"

namespace pfsddp::engine {

// The policy's own violation and cost, and how they compare with the lower bounds.
struct UpperBounds : EvaluationResult {
  Convergence convergence{};
  bool estimate_only = false;   // The evaluation has no statistics and no worst violation.
  bool worth_refining = false;  // No gap was asked for, and the optimum looks cheap to reach.
};

class Evaluator {
 public:
  // `on_tree` gets each evaluation of the whole tree: see EvaluationOptions::on_scenarios.
  Evaluator(TrainingState& training, const Settings& settings, std::function<void(Layers&)> on_tree);

  // Whether the next iteration is to be a stress pass.
  [[nodiscard]] bool wants_stress_pass() const { return wants_stress_pass_; }

  // After each iteration. None unless an evaluation is due; they take about a third of the work, or less.
  // One is due before a wide pass, which it may save. The policy is then at its best, too: just after such a
  // pass, it heads for states whose cuts are still old.
  std::optional<UpperBounds> upper_bounds_if_due(const BoundHistory& history, const BackwardResult& backward,
                                                 bool before_wide_pass);

  // Of a policy whose training has ended, in the time that `allowance` leaves. `stressed` says whether its
  // last pass was a stress pass.
  UpperBounds final_upper_bounds(const Stopwatch& allowance, bool stressed);

 private:
  [[nodiscard]] int sample_size() const {
    return settings_.simulations.value_or(training_.default_sample_size());
  }
  [[nodiscard]] bool is_due_on_tree(const BoundHistory& history) const;
  [[nodiscard]] bool is_due_on_sample(const BoundHistory& history) const;
  [[nodiscard]] int estimate_size(double work, int fewest) const;
  std::uint64_t fresh_seed();

  UpperBounds evaluate_tree();
  UpperBounds evaluate_sample();
  UpperBounds estimate(int fewest_paths, int most_paths, bool may_give_up);
  void combine(UpperBounds estimated, UpperBounds& sampled) const;

  TrainingState& training_;
  const Settings& settings_;
  EvaluationOptions tree_options_;
  double work_at_last_ = 0;  // Of the whole run, when the last test ended.
  bool wants_stress_pass_ = false;
  std::uint64_t samples_drawn_ = 0;
};

}  // namespace pfsddp::engine
