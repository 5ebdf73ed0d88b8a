#include "engine/run/decide.hpp"

#include <algorithm>
#include <mutex>

#include "engine/graph/record.hpp"
#include "engine/sddp/bounds.hpp"

namespace pfsddp {
namespace {

using engine::PolicyGraph;
using engine::StageResult;
using engine::Subproblem;

// One decision for each stage of a solved subproblem.
std::vector<StageDecision> decisions_in(const PolicyGraph& graph, const Subproblem& subproblem, int outcome,
                                        const StageResult& result, bool carries_budget) {
  std::vector<StageDecision> decisions(subproblem.parts.size());
  double budget = result.next.budget[graph.objectives.worst()] * graph.units.violation;
  for (int p = count(decisions) - 1; p >= 0; --p) {
    const Stage& stage = graph.problem->stages[subproblem.parts[p].stage];
    const StageValues values = realize(stage, outcome);
    StageDecision& decision = decisions[p];
    decision.record =
        record_of(graph, subproblem.parts[p], values, result.primal, result.dual, subproblem.is_elastic());
    decision.record.outcome = outcome;
    decision.status =
        decision.record.accurate ? StageDecision::Status::decided : StageDecision::Status::failed;
    for (const ColumnIndex j : stage.outgoing) decision.state.push_back(decision.record.columns[j]);
    decision.violation = engine::weighted_violation(values, decision.record);
    decision.budget = budget;
    if (carries_budget) budget += decision.violation;  // The stage before has yet to spend it.
  }
  return decisions;
}

}  // namespace

class Decider::Planner {
 public:
  Planner(const Problem& problem, const SavedPolicy& policy)
      : training_(problem, {.threads = 1}, &policy), elastic_(training_.elastic_graph(&policy)) {}

  [[nodiscard]] double first_budget() const {
    const PolicyGraph& graph = training_.graph;
    if (!carries_budget()) return 0;
    return initial_point(training_).budget[graph.objectives.worst()] * graph.units.violation;
  }

  [[nodiscard]] StageDecision decide(int stage, const std::vector<double>& state, double budget,
                                     int outcome) const {
    if (outcome == 0 && training_.graph.subproblems[subproblem_of(stage)].first_stage() < stage) {
      if (std::optional<StageDecision> planned = from_nominal_plan(stage, state, budget)) return *planned;
    }
    return std::move(plan_from(stage, state, budget, outcome).front());
  }

 private:
  [[nodiscard]] bool carries_budget() const {
    return training_.policy.carries_a_budget(training_.graph.objectives);
  }

  [[nodiscard]] int subproblem_of(int stage) const {
    const std::vector<int>& starts = training_.configuration.graph.starts;
    return static_cast<int>(std::ranges::upper_bound(starts, stage) - starts.begin()) - 1;
  }

  // The decisions from `stage` to the end of its subproblem; or just one, which says why there are none.
  [[nodiscard]] std::vector<StageDecision> plan_from(int stage, const std::vector<double>& state,
                                                     double budget, int outcome) const {
    const int t = subproblem_of(stage);
    const engine::Units& units = training_.graph.units;
    engine::TrialPoint point = trial_point(training_.graph, {t, 0}, state);
    point.budget[training_.graph.objectives.worst()] = budget / units.violation;
    for (int k = 0; k < count(state); ++k) point.state[k] /= units.column[stage][ColumnIndex(k)];

    bool dead_end = false;
    for (const PolicyGraph* graph : {&training_.graph, &elastic_}) {
      std::optional<Subproblem> tail;
      if (graph->subproblems[t].first_stage() < stage) tail = tail_of(*graph, t, stage);
      const Subproblem& subproblem = tail ? *tail : graph->subproblems[t];
      const StageResult result = engine::StageSolver(*graph, subproblem, training_.options)
                                     .solve(training_.policy, point, outcome, engine::Purpose::report);
      if (result.status == StageResult::Status::solved) {
        if (result.artificially_bounded) return {{.status = StageDecision::Status::unbounded}};
        std::vector<StageDecision> plan = decisions_in(*graph, subproblem, outcome, result, carries_budget());
        for (StageDecision& decision : plan) decision.dead_end = dead_end;
        return plan;
      }
      dead_end = dead_end || result.status == StageResult::Status::infeasible;
    }
    return {{.status = dead_end ? StageDecision::Status::infeasible : StageDecision::Status::failed}};
  }

  // Until the first draw, the policy has one path, the nominal plan. A caller who steps along it would solve
  // the rest of a joined LP at every stage, so its decisions are kept. They depend on no earlier call.
  [[nodiscard]] std::optional<StageDecision> from_nominal_plan(int stage, const std::vector<double>& state,
                                                               double budget) const {
    const Problem& problem = *training_.graph.problem;
    const std::lock_guard lock(mutex_);
    while (count(nominal_) <= stage) {
      const int next = count(nominal_);
      if (problem.stages[next].distributions.front().size() > 1) return std::nullopt;
      if (next > 0 && (nominal_.back().status != StageDecision::Status::decided || nominal_.back().dead_end))
        return std::nullopt;
      std::ranges::move(next == 0 ? plan_from(0, problem.initial_state, first_budget(), 0)
                                  : plan_from(next, nominal_.back().state, nominal_.back().budget, 0),
                        std::back_inserter(nominal_));
    }
    const StageDecision& before = nominal_[stage - 1];
    if (before.dead_end || before.state != state || before.budget != budget) return std::nullopt;
    return nominal_[stage];
  }

  engine::TrainingState training_;
  PolicyGraph elastic_;
  mutable std::mutex mutex_;
  mutable std::vector<StageDecision> nominal_;  // By stage, as far as it has been needed.
};

Decider::Decider(const Problem& problem, const SavedPolicy& policy)
    : planner_(std::make_shared<const Planner>(problem, policy)) {}

double Decider::first_budget() const {
  return planner_->first_budget();
}

StageDecision Decider::decide(int stage, const std::vector<double>& state, double budget, int outcome) const {
  return planner_->decide(stage, state, budget, outcome);
}

}  // namespace pfsddp
