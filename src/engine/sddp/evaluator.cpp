#include "engine/sddp/evaluator.hpp"

#include <algorithm>

namespace pfsddp::engine {

Examiner::Examiner(Rig& rig, const Settings& settings, const Stopwatch& stopwatch)
    : rig_(rig), settings_(settings), stopwatch_(stopwatch) {
  const Problem& problem = *rig.graph.problem;
  work_of_exam_ =
      rig.path_work() * (rig.plan.exact ? tree_nodes(problem) / count(problem.stages) : sample_size());
}

bool Examiner::is_due(int quiet, const Progress& progress) const {
  const Problem& problem = *rig_.graph.problem;
  const double since = rig_.lanes.work() - work_so_far_;
  // With one path, the evaluation is the forward pass.
  if (rig_.plan.exact) return is_deterministic(problem) || quiet > 0 || since >= 2 * work_of_exam_;
  // A sample's mean says nothing of a nested risk measure.
  if (settings_.gap == 0 || sample_size() < 2 || is_risk_averse(problem)) return false;
  if (quiet == 10) return true;
  return since >= std::max(work_of_exam_, work_so_far_ / 2) && progress.is_flat(0.25, 5, settings_.gap);
}

Exam Examiner::examine(int paths) {
  Workspace& workspace = rig_.workspace;
  // The paper's s* is one of many optima, picked by the solver's history. A simulation starts with none.
  if (rig_.policy.caps) rig_.lanes.forget();
  const bool interrupted = stopwatch_.interrupted();
  const Sample sample{.seed = settings_.seed, .paths = paths, .seek_worst = true, .enough = [&] {
                        return stopwatch_.interrupted() && !interrupted;
                      }};
  Exam exam{rig_.plan.exact ? assess_exactly(workspace, start_of(workspace))
                            : assess_on_sample(workspace, start_of(workspace), sample)};
  if (exam.assessment.evaluation) exam.verdict = judge(workspace, *exam.assessment.evaluation, settings_.gap);
  return exam;
}

Exam Examiner::test() {
  constexpr double affordable = 1e10;
  constexpr double most_paths = 1e6;
  Exam exam = examine(sample_size());
  if (const std::optional<double> needed = exam.verdict.paths_needed;
      needed && !settings_.simulations && *needed <= most_paths &&
      *needed * rig_.path_work() <= std::max(affordable, rig_.lanes.work() / 2)) {
    Exam larger = examine(std::max(2 * sample_size(), static_cast<int>(*needed)));
    if (larger.assessment.evaluation || !stopwatch_.reason_to_stop()) exam = std::move(larger);
  }
  work_so_far_ = rig_.lanes.work();
  return exam;
}

Exam Examiner::final_exam() {
  constexpr int hurried_sample = 30;
  return examine(stopwatch_.interrupted() ? std::min(sample_size(), hurried_sample) : sample_size());
}

}  // namespace pfsddp::engine
