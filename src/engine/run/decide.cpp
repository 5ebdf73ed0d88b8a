#include "engine/run/decide.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

#include "engine/graph/record.hpp"
#include "engine/sddp/bounds.hpp"
#include "engine/sddp/outlook.hpp"

namespace pfsddp {
namespace {

using engine::PolicyGraph;
using engine::StageResult;
using engine::Subproblem;

// In the user's units, by tier. A budget that is not carried is 0.
std::vector<double> budgets_at(const engine::TrainingState& training, const engine::TrialPoint& point) {
  const engine::Objectives& objectives = training.graph.objectives;
  std::vector<double> budgets(objectives.tiers());
  for (int tier = 0; tier < count(budgets); ++tier) {
    const engine::Level worst = engine::Objectives::worst(tier);
    if (training.policy.carries(objectives, worst))
      budgets[tier] = point.budget[worst] * objectives[worst].unit;
  }
  return budgets;
}

// From the outlook after `later` to that after the stage before it, in whose money a unit of `later`'s cost
// counts `discount`, and a unit of its violation `on_violation`.
Outlook outlook_before(const StageDecision& later, double discount, double on_violation,
                       double violation_price) {
  Outlook outlook = later.ahead;
  if (outlook.cost) {
    const std::vector<double>& parts = later.record.cost_parts;
    *outlook.cost = discount * (std::accumulate(parts.begin(), parts.end(), *outlook.cost) +
                                violation_price * later.violations.back());
  }
  for (int tier = 0; tier < count(outlook.tiers); ++tier) {
    for (std::optional<double>* amount : {&outlook.tiers[tier].worst, &outlook.tiers[tier].expected}) {
      if (*amount) **amount = on_violation * (**amount + later.violations[tier]);
    }
  }
  return outlook;
}

// One decision for each stage of a solved subproblem.
std::vector<StageDecision> decisions_in(const engine::TrainingState& training, const PolicyGraph& graph,
                                        const Subproblem& subproblem, int outcome,
                                        const StageResult& result) {
  std::vector<StageDecision> decisions(subproblem.parts.size());
  std::vector<double> budgets = budgets_at(training, result.next);
  for (int p = count(decisions) - 1; p >= 0; --p) {
    const Stage& stage = graph.problem->stages[subproblem.parts[p].stage];
    const StageValues values = realize(stage, outcome);
    StageDecision& decision = decisions[p];
    decision.record = record_of(graph, subproblem.parts[p], values,
                                {result.primal, result.dual, result.changes}, subproblem.is_elastic());
    decision.record.outcome = outcome;
    decision.status =
        decision.record.accurate ? StageDecision::Status::decided : StageDecision::Status::failed;
    for (const ColumnIndex j : stage.outgoing) decision.state.push_back(decision.record.columns[j]);
    decision.violations = engine::weighted_violations(*graph.problem, stage, values, decision.record);
    decision.budgets = budgets;
    if (p + 1 == count(decisions)) {
      const int start = graph.subproblems[graph.subproblem_of(subproblem.first_stage())].first_stage();
      decision.ahead = outlook_at(training, training.policy.at(result.next.node), result.next,
                                  graph.problem->stages[start].discount, stage.discount);
    } else {
      const double later = graph.problem->stages[subproblem.parts[p + 1].stage].discount;
      decision.ahead = outlook_before(
          decisions[p + 1], later / stage.discount, graph.problem->cycle ? later / stage.discount : 1,
          training.price_in_objective() / graph.price_divisor(subproblem.parts[p + 1].stage));
    }
    for (int tier = 0; tier < count(budgets); ++tier) {
      // The stage before has yet to spend it.
      if (training.policy.carries(graph.objectives, engine::Objectives::worst(tier)))
        budgets[tier] += decision.violations[tier];
    }
  }
  return decisions;
}

}  // namespace

class Decider::Planner {
 public:
  Planner(const Problem& problem, const SavedPolicy& policy)
      : policy_(policy), training_(problem, {.threads = 1}, &policy) {}

  [[nodiscard]] std::vector<double> first_budgets() const {
    return budgets_at(training_, initial_point(training_));
  }

  [[nodiscard]] StageDecision decide(int stage, const std::vector<double>& state, std::vector<double> budgets,
                                     int outcome) const {
    budgets.resize(training_.graph.objectives.tiers());
    if (outcome == 0 &&
        training_.graph.subproblems[training_.graph.subproblem_of(stage)].first_stage() < stage) {
      if (std::optional<StageDecision> planned = from_nominal_plan(stage, state, budgets)) return *planned;
    }
    return std::move(plan_from(stage, state, budgets, outcome).front());
  }

 private:
  [[nodiscard]] const PolicyGraph& elastic_graph() const {
    std::call_once(elastic_made_, [&] { elastic_ = training_.elastic_graph(&policy_); });
    return *elastic_;
  }

  // The decisions from `stage` to the end of its subproblem; or just one, which says why there are none.
  [[nodiscard]] std::vector<StageDecision> plan_from(int stage, const std::vector<double>& state,
                                                     const std::vector<double>& budgets, int outcome) const {
    const int t = training_.graph.subproblem_of(stage);
    const engine::Units& units = training_.graph.units;
    engine::TrialPoint point = scaled_trial_point(training_.graph, stage, 0, state);
    for (int tier = 0; tier < count(budgets); ++tier)
      point.budget[engine::Objectives::worst(tier)] = budgets[tier] / units.tiers[tier].violation;

    bool dead_end = false;
    for (const bool is_elastic : {false, true}) {
      const PolicyGraph* graph = is_elastic ? &elastic_graph() : &training_.graph;
      std::optional<Subproblem> tail;
      if (graph->subproblems[t].first_stage() < stage) tail = tail_of(*graph, t, stage);
      const Subproblem& subproblem = tail ? *tail : graph->subproblems[t];
      const StageResult result = engine::StageSolver(*graph, subproblem, training_.options)
                                     .solve(training_.policy, point, outcome, engine::Purpose::report);
      if (result.status == StageResult::Status::solved) {
        if (result.artificially_bounded) return {{.status = StageDecision::Status::unbounded}};
        std::vector<StageDecision> plan = decisions_in(training_, *graph, subproblem, outcome, result);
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
                                                               const std::vector<double>& budgets) const {
    const Problem& problem = *training_.graph.problem;
    const std::lock_guard lock(mutex_);
    while (count(nominal_) <= stage) {
      const int next = count(nominal_);
      if (problem.stages[next].distributions.front().size() > 1) return std::nullopt;
      if (next > 0 && (nominal_.back().status != StageDecision::Status::decided || nominal_.back().dead_end))
        return std::nullopt;
      std::ranges::move(next == 0 ? plan_from(0, problem.initial_state, first_budgets(), 0)
                                  : plan_from(next, nominal_.back().state, nominal_.back().budgets, 0),
                        std::back_inserter(nominal_));
    }
    const StageDecision& before = nominal_[stage - 1];
    if (before.dead_end || before.state != state || before.budgets != budgets) return std::nullopt;
    return nominal_[stage];
  }

  const SavedPolicy& policy_;
  engine::TrainingState training_;
  mutable std::once_flag elastic_made_;
  mutable std::optional<PolicyGraph> elastic_;
  mutable std::mutex mutex_;
  mutable std::vector<StageDecision> nominal_;  // By stage, as far as it has been needed.
};

Decider::Decider(const Problem& problem, const SavedPolicy& policy)
    : planner_(std::make_shared<const Planner>(problem, policy)) {}

std::vector<double> Decider::first_budgets() const {
  return planner_->first_budgets();
}

StageDecision Decider::decide(int stage, const std::vector<double>& state, std::vector<double> budgets,
                              int outcome) const {
  return planner_->decide(stage, state, std::move(budgets), outcome);
}

}  // namespace pfsddp
