// When, and on how many paths, the policy is evaluated during training.
#pragma once

#include "engine/parallel/stopwatch.hpp"
#include "engine/sddp/bound_history.hpp"
#include "engine/sddp/convergence.hpp"
#include "engine/sddp/evaluation.hpp"
#include "engine/sddp/training.hpp"

namespace pfsddp::engine {

struct Exam {
  Assessment assessment{};
  Verdict verdict{};

  [[nodiscard]] bool solver_failed() const { return !assessment.evaluation && !assessment.broke_constraints; }
};

class Examiner {
 public:
  Examiner(Rig& rig, const Settings& settings, const Stopwatch& stopwatch);

  // Evaluations take about a third of the work, or less. `quiet`: the iterations in a row without a new cut.
  [[nodiscard]] bool is_due(int quiet, const Progress& progress) const;

  // A sample that fails only for its width is extended once, to a size that can pass.
  Exam test();

  // No more than the default sample; less after an interruption.
  Exam final_exam();

 private:
  [[nodiscard]] int sample_size() const { return settings_.simulations.value_or(rig_.default_sample()); }
  Exam examine(int paths);

  Rig& rig_;
  const Settings& settings_;
  const Stopwatch& stopwatch_;
  double work_of_exam_;
  double work_so_far_ = 0;  // At the last test.
};

}  // namespace pfsddp::engine
