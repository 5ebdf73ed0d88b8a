#include "engine/run/decide.hpp"

#include <algorithm>

#include "engine/graph/record.hpp"
#include "engine/sddp/bounds.hpp"
#include "engine/sddp/training_state.hpp"

namespace pfsddp {
namespace {

using engine::PolicyGraph;
using engine::StageResult;

// The policy with an LP that starts at `stage`. Its value function has no cuts, so the LP before it is of no
// use.
SavedPolicy split_at(SavedPolicy policy, const Problem& problem, int stage) {
  const NodeCuts no_cuts{.blocks = std::vector<std::vector<SavedCut>>(policy.blocks)};
  policy.futures.insert(
      std::ranges::upper_bound(policy.futures, stage, {}, &SavedValueFunction::stage),
      {.stage = stage, .nodes = std::vector(problem.stages[stage].distributions.size(), no_cuts)});
  return policy;
}

// The first stage of a solved subproblem.
StageDecision first_step(const PolicyGraph& graph, int t, int outcome, const StageResult& result,
                         bool carries_budget) {
  const engine::Subproblem& subproblem = graph.subproblems[t];
  StageDecision decision{.status = StageDecision::Status::decided,
                         .budget = result.next.budget[graph.objectives.worst()] * graph.units.violation};
  for (const engine::Part& part : subproblem.parts) {
    const Stage& stage = graph.problem->stages[part.stage];
    const StageValues values = realize(stage, outcome);
    StageRecord record = record_of(graph, part, values, result.primal, result.dual, subproblem.is_elastic());
    const double violation = engine::weighted_violation(values, record);
    if (&part == &subproblem.parts.front()) {
      for (const ColumnIndex j : stage.outgoing) decision.state.push_back(record.columns[j]);
      decision.violation = violation;
      decision.record = std::move(record);
      decision.record.outcome = outcome;
    } else if (carries_budget) {
      decision.budget += violation;  // Planned, but not yet spent.
    }
  }
  return decision;
}

}  // namespace

// The policy's cuts, with one choice of the stages at which LPs start.
class Decider::Layout {
 public:
  Layout(const Problem& problem, const SavedPolicy& policy)
      : training_(problem, {.threads = 1}, &policy), elastic_(training_.elastic_graph(&policy)) {}

  [[nodiscard]] bool starts_at(int stage) const {
    return std::ranges::binary_search(training_.configuration.graph.starts, stage);
  }

  [[nodiscard]] double first_budget() const {
    const PolicyGraph& graph = training_.graph;
    if (!carries_budget()) return 0;
    return initial_point(training_).budget[graph.objectives.worst()] * graph.units.violation;
  }

  [[nodiscard]] StageDecision decide(int stage, const std::vector<double>& state, double budget,
                                     int outcome) const {
    const std::vector<int>& starts = training_.configuration.graph.starts;
    const int t = static_cast<int>(std::ranges::lower_bound(starts, stage) - starts.begin());
    const engine::Units& units = training_.graph.units;
    engine::TrialPoint point = trial_point(training_.graph, {t, 0}, state);
    point.budget[training_.graph.objectives.worst()] = budget / units.violation;
    for (int k = 0; k < count(state); ++k) point.state[k] /= units.column[stage][ColumnIndex(k)];

    bool dead_end = false;
    for (const PolicyGraph* graph : {&training_.graph, &elastic_}) {
      const StageResult result = engine::StageSolver(*graph, training_.options)
                                     .solve(training_.policy, point, outcome, engine::Purpose::report);
      if (result.status == StageResult::Status::solved) {
        if (result.artificially_bounded) return {.status = StageDecision::Status::unbounded};
        StageDecision decision = first_step(*graph, t, outcome, result, carries_budget());
        decision.dead_end = dead_end;
        return decision;
      }
      dead_end = dead_end || result.status == StageResult::Status::infeasible;
    }
    return {.status = dead_end ? StageDecision::Status::infeasible : StageDecision::Status::failed};
  }

 private:
  [[nodiscard]] bool carries_budget() const {
    return training_.policy.carries_a_budget(training_.graph.objectives);
  }

  engine::TrainingState training_;
  PolicyGraph elastic_;
};

Decider::Decider(const Problem& problem, const SavedPolicy& policy)
    : problem_(problem), policy_(policy), trained_(std::make_shared<const Layout>(problem, policy)) {}

double Decider::first_budget() const {
  return trained_->first_budget();
}

StageDecision Decider::decide(int stage, const std::vector<double>& state, double budget, int outcome) const {
  return layout_for(stage)->decide(stage, state, budget, outcome);
}

std::shared_ptr<const Decider::Layout> Decider::layout_for(int stage) const {
  if (trained_->starts_at(stage)) return trained_;
  const std::lock_guard lock(mutex_);
  if (!split_ || !split_->starts_at(stage)) {
    split_.reset();  // Frees the memory first.
    split_ = std::make_shared<const Layout>(problem_, split_at(policy_, problem_, stage));
  }
  return split_;
}

}  // namespace pfsddp
