#include "engine/sddp/train.hpp"

#include <algorithm>
#include <utility>

#include "engine/extensive/solve_extensive.hpp"
#include "engine/policy/risk.hpp"
#include "engine/policy/saving.hpp"
#include "engine/sddp/evaluator.hpp"
#include "engine/sddp/paths.hpp"
#include "engine/sddp/safeguard_tuner.hpp"
#include "engine/sddp/smoothing.hpp"
#include "engine/sddp/tracer.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// Iterations in a row that the solver's failures may leave without a cut.
constexpr int failures_tolerated = 8;

// Iterations in a row without a cut that make a stall: after whole sweeps of the tree, and after samples.
constexpr int quiet_sweeps = 4;
constexpr int quiet_samples = 100;

// Further passes, after a limit, to teach a young policy the laws that its evaluation broke.
constexpr int most_repairs = 10;

class Trainer {
 public:
  Trainer(const Problem& problem, const Settings& settings, const Observer& observer,
          const SavedPolicy* resumed, const UnboundedTest& unbounded_test)
      : settings_(settings),
        observer_(observer),
        unbounded_test_(unbounded_test),
        stopwatch_(settings, observer),
        rig_(problem, settings, resumed, static_cast<bool>(observer.on_trace)),
        workspace_(rig_.workspace),
        examiner_(rig_, settings, stopwatch_),
        pending_(rig_.graph.subproblems.size()) {
    result_.method = rig_.plan.method;
    result_.measure = rig_.plan.measure;
    if (observer.on_trace) workspace_.tracer = &tracer_.emplace(rig_.graph, observer.on_trace);
  }

  Result run() && {
    workspace_.must_stop = [this] { return stopwatch_.reason_to_stop().has_value(); };
    std::optional<Stop> stop = limit_reached();
    while (!stop) {
      stop = iterate();
      if (!stop) stop = limit_reached();
      if (!stop && stopwatch_.seconds() >= last_checkpoint_ + observer_.checkpoint_seconds) checkpoint();
    }
    workspace_.must_stop = [] { return false; };
    const bool cut_short = *stop == Stop::iteration_limit || *stop == Stop::time_limit ||
                           *stop == Stop::interrupted || *stop == Stop::stalled;
    result_.stop = cut_short ? wind_up(*stop) : *stop;
    if (result_.stop == Stop::infeasible) result_.conflict = workspace_.infeasibility;
    if (result_.stop == Stop::numerical_failure) result_.conflict = workspace_.last_failure;
    if (result_.stop != Stop::infeasible && result_.stop != Stop::unbounded) report();
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::optional<Stop> limit_reached() const {
    if (settings_.iterations && result_.iterations >= *settings_.iterations) return Stop::iteration_limit;
    return stopwatch_.reason_to_stop();
  }

  void checkpoint() {
    if (observer_.on_checkpoint) observer_.on_checkpoint(rig_.save());
    last_checkpoint_ = stopwatch_.seconds();
  }

  std::optional<Stop> iterate() {
    workspace_.iteration = result_.iterations + 1;
    const bool sweep = has_swept();
    // Steps that overspend for their cuts would go elsewhere than the policy does. Cuts there show whether
    // it really pays.
    const bool explore = overspent_ && (sweep || rig_.plan.paths > 1 || rig_.iterations % 2 == 0);
    const Lessons lessons = forward_and_backward(explore);
    if (workspace_.infeasibility) return Stop::infeasible;
    if (const std::optional<Stop> stop = stopwatch_.reason_to_stop()) return stop;
    ++result_.iterations;
    ++rig_.iterations;

    Safeguards& safeguards = rig_.policy.safeguards;
    bool learned = (explore && raise_prices(lessons, safeguards)) || lessons.any_cut();
    if ((lessons.artificially_bounded && (++boxed_iterations_ % 10 == 0 || !learned)) ||
        (workspace_.endless_gain && !tested_unbounded_)) {
      if (!std::exchange(tested_unbounded_, true) && unbounded_test_) result_.conflict = unbounded_test_();
      if (!result_.conflict && weighs_every_outcome(*rig_.graph.problem))
        result_.conflict = workspace_.endless_gain;
      if (result_.conflict) return Stop::unbounded;
      learned = widen_box(safeguards) || learned;
    }
    if (sweep && !learned && quiet_ > 0 && settings_.gap > 0) learned = narrow_margin(safeguards);
    quiet_ = learned ? 0 : quiet_ + 1;
    failures_ = lessons.failed && !learned ? failures_ + 1 : 0;
    const Violation least = violation_bounds(workspace_);
    progress_.record({cost_bounds_at(workspace_, least).back(), least.worst, least.expected});

    if (examiner_.is_due(quiet_, progress_)) take(examiner_.test());
    record_iteration();
    if (has_converged()) return Stop::converged;
    if (failures_ >= failures_tolerated) return Stop::numerical_failure;
    if (has_stalled()) return failures_ > 0 ? Stop::numerical_failure : Stop::stalled;
    return std::nullopt;
  }

  // Whether the pending positions are those of the whole tree.
  [[nodiscard]] bool has_swept() const { return rig_.plan.exact && exam_ && exam_->assessment.evaluation; }

  Lessons forward_and_backward(bool explore) {
    Lessons lessons{.failed = exam_ && exam_->solver_failed()};
    if (rig_.plan.smooth && rig_.iterations == 0 && running_means_.empty()) {
      add_opening_trials(rig_.graph, running_means_, pending_);
    } else if (!has_swept()) {
      sample_forward(explore, lessons);
    } else if (explore) {
      Statistics unused;
      add_trials(follow_tree(workspace_, start_of(workspace_), Purpose::explore, unused), pending_);
    }
    if (workspace_.infeasibility) return lessons;

    exam_.reset();
    if (rig_.plan.smooth) add_running_means(running_means_, pending_);
    backward_pass(workspace_, std::exchange(pending_, Trials(pending_.size())), lessons);
    update_bounds(workspace_, lessons);
    for (auto& [t, position] : lessons.far_trials) {
      if (count(pending_[t]) < rig_.plan.paths) pending_[t].push_back(std::move(position));
    }
    overspent_ = lessons.any_overspending();
    has_broken_laws_ = has_broken_laws_ || lessons.new_cuts[law_level] > 0;
    feasibility_stable_ = lessons.new_feasibility_cuts() == 0;
    return lessons;
  }

  void sample_forward(bool explore, Lessons& lessons) {
    const auto train_on = [&](const std::vector<Path>& paths) {
      Walk walk = train_on_paths(workspace_, start_of(workspace_), paths, lessons);
      lessons.failed = lessons.failed || !walk.complete;
      Witnesses witnesses;
      add_witnesses(rig_.graph, walk.layers, witnesses);
      note_sightings(witnesses, workspace_.iteration);
      return walk;
    };
    std::vector<Path> paths(rig_.plan.paths);
    for (Path& path : paths) path.key = path_key(settings_.seed, Use::training, rig_.paths_drawn++);
    if (explore) paths.back().purpose = Purpose::explore;
    paths.front().guided = rig_.policy.passes_budget() && rig_.iterations % 2 == 1;
    add_trials(train_on(paths), pending_);
    if (const std::optional<Path> stress = stress_path(); stress && !workspace_.infeasibility) {
      if (const Walk walk = train_on({*stress}); walk.exceeded_budget) add_trials(walk, pending_);
    }
  }

  // Now and then, where an unlikely path could break a law or raise the worst violation.
  [[nodiscard]] std::optional<Path> stress_path() const {
    const bool limits_worst = rig_.policy.levels.size() > 1 && violation_bounds(workspace_).expected == 0;
    const bool at_stake = has_broken_laws_ || limits_worst || rig_.policy.passes_budget();
    if (rig_.plan.exact || !at_stake || rig_.iterations % 4 != 2) return std::nullopt;
    // The two extremes come round again, as the policy keeps changing.
    const auto round = static_cast<std::uint64_t>(rig_.iterations / 4);
    return Path{.stress = round % 4 < 2 ? round % 4 : round / 2 + round % 2};
  }

  void note_sightings(const Witnesses& witnesses, int iteration) {
    for (const auto& [entity, witness] : witnesses)
      result_.early_violations.try_emplace(entity, witness).first->second.last_iteration = iteration;
  }

  // An evaluation runs the policy that the next iteration begins with.
  void take(Exam exam) {
    if (exam.assessment.evaluation)
      note_sightings(exam.assessment.evaluation->witnesses, result_.iterations + 1);
    for (int t = 0; t < count(pending_); ++t) {
      std::ranges::move(exam.assessment.trials[t], std::back_inserter(pending_[t]));
    }
    exam_ = std::move(exam);
  }

  // The paper's rule: no new feasibility cut, and the gap closed. When the whole tree shows the violation at
  // its bound, no cut can raise that any more, so pf does not wait for a pass to confirm it.
  [[nodiscard]] bool has_converged() const {
    return exam_ && exam_->verdict.proven && (feasibility_stable_ || (rig_.plan.exact && !rig_.policy.caps));
  }

  [[nodiscard]] bool has_stalled() const {
    const bool limited = settings_.iterations || settings_.time_limit;
    if (limited && settings_.gap == 0) return false;
    if (quiet_ >= (rig_.plan.exact ? quiet_sweeps : quiet_samples)) return true;
    if (limited) return false;
    return rig_.plan.exact ? progress_.is_flat(0.75, 500, settings_.gap / 100)
                           : progress_.is_flat(0.5, 100, settings_.gap / 2);
  }

  // Evaluates a policy whose training was cut short.
  Stop wind_up(Stop stop) {
    if (settings_.simulations == 0) {
      exam_.reset();
      return stop;
    }
    if (!exam_ || !exam_->assessment.evaluation) {
      checkpoint();
      take(examiner_.final_exam());
    }
    for (int k = 0; k < most_repairs && exam_->assessment.broke_constraints && !stopwatch_.interrupted();
         ++k) {
      forward_and_backward(false);
      if (workspace_.infeasibility) return Stop::infeasible;
      take(examiner_.final_exam());
    }
    if (stopwatch_.interrupted()) return Stop::interrupted;
    if (exam_->solver_failed()) return Stop::numerical_failure;
    if (workspace_.endless_gain && weighs_every_outcome(*rig_.graph.problem)) {
      result_.conflict = workspace_.endless_gain;
      return Stop::unbounded;
    }
    if (has_converged()) return Stop::converged;
    return stop == Stop::stalled && exam_->verdict.paths_needed ? Stop::too_noisy : stop;
  }

  void take_duals_of(Exam exam) {
    if (!exam.assessment.evaluation) return;
    std::vector<StageStatistics>& stages = exam_->assessment.evaluation->stages;
    for (int t = 0; t < count(stages); ++t) {
      stages[t].duals = std::move(exam.assessment.evaluation->stages[t].duals);
      stages[t].state_values = std::move(exam.assessment.evaluation->stages[t].state_values);
    }
  }

  void record_iteration() {
    Result now;
    state_bounds(workspace_, now);
    Iteration iteration{.number = result_.iterations,
                        .seconds = stopwatch_.seconds(),
                        .cost_bound = now.cost_bound,
                        .violation_bound = now.violation_bound,
                        .expected_violation_bound = now.expected_violation_bound};
    if (exam_ && exam_->assessment.evaluation) {
      const Evaluation& evaluation = *exam_->assessment.evaluation;
      iteration.cost = evaluation.penalized_cost.value_or(evaluation.cost);
      iteration.violation = rig_.plan.measure == ViolationMeasure::worst ? evaluation.worst_violation
                                                                         : evaluation.expected_violation;
    }
    result_.history.push_back(iteration);
    root_cuts_.push_back(rig_.policy.pools[0][0].families[cost_level].size());
    if (observer_.on_iteration) observer_.on_iteration(iteration);
  }

  void report() {
    state_bounds(workspace_, result_);
    if (settings_.best_duals && has_swept() && result_.stop != Stop::interrupted) {
      workspace_.tree_duals = optimal_duals(*rig_.graph.problem, result_);
      if (!workspace_.tree_duals.empty()) take_duals_of(examiner_.final_exam());
    }
    if (exam_) {
      result_.evaluation = std::move(exam_->assessment.evaluation);
      result_.policy_breaks_constraints = exam_->assessment.broke_constraints;
      if (result_.evaluation) state_verdict(exam_->verdict, result_);
    }
    result_.policy = rig_.save();
    result_.arrivals = arrivals_of(rig_.graph, rig_.policy);
    if (rig_.policy.caps) return;
    const std::vector<std::optional<double>> bounds =
        cost_bounds_at(workspace_, violation_bounds(workspace_));
    for (int k = 0; k < count(result_.history); ++k) result_.history[k].cost_bound = bounds[root_cuts_[k]];
  }

  const Settings& settings_;
  const Observer& observer_;
  const UnboundedTest& unbounded_test_;
  Stopwatch stopwatch_;
  Rig rig_;
  Workspace& workspace_;
  Examiner examiner_;
  std::optional<Tracer> tracer_;

  Trials pending_;
  std::vector<TrialPoint> running_means_;
  std::optional<Exam> exam_;  // Of the policy as it is now.
  Progress progress_;
  Result result_;
  std::vector<int> root_cuts_;  // By iteration: how many cost cuts the root had.

  bool overspent_ = false;           // In the last backward pass.
  bool feasibility_stable_ = false;  // That pass added no feasibility cut.
  bool has_broken_laws_ = false;
  bool tested_unbounded_ = false;
  int quiet_ = 0;  // Iterations in a row that changed nothing.
  int failures_ = 0;
  int boxed_iterations_ = 0;
  double last_checkpoint_ = 0;
};

}  // namespace

Result train(const Problem& problem, const Settings& settings, const Observer& observer,
             const SavedPolicy* resumed, const UnboundedTest& unbounded_test) {
  return Trainer(problem, settings, observer, resumed, unbounded_test).run();
}

}  // namespace pfsddp::engine
