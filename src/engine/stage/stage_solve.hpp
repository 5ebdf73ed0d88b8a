// One solve of a subproblem, as it passes from objective to objective.
#pragma once

#include <memory>
#include <vector>

#include "engine/policy/policy.hpp"
#include "engine/stage/stage_lp.hpp"
#include "engine/stage/stage_result.hpp"

namespace pfsddp::engine {

struct StageSolve;

// Step 2, in either of its two forms: capped_step.hpp or budget_step.hpp. It minimises the objective of `lp`
// within what the earlier steps found. False if the solver gave up.
using OptimalityStep = bool (*)(StageSolve& stage, StageLp& lp);

struct StageOptions {
  StageLpOptions lp{};
  OptimalityStep optimality_step = nullptr;
  bool skips_met_tiers = false;  // See met_tiers.hpp.
  bool traced = false;           // See StageResult::steps.
};

// One subproblem's LPs, by objective. Each is made when first needed.
using StageLps = std::vector<std::unique_ptr<StageLp>>;

// No violation is limited before its step, except one that is bought.
PerObjective<double> opening_budgets(const Objectives& objectives, const Policy& policy);

struct StageSolve {
  const PolicyGraph& graph;
  const Subproblem& subproblem;
  const StageOptions& options;
  const Policy& policy;
  const TrialPoint& point;
  int outcome;
  Purpose purpose;
  StageLps& lps;
  const Relaxation* relaxation = nullptr;
  std::span<const double> whole_values{};  // If any, the integer columns are fixed at these.

  const Objectives& objectives = graph.objectives;

  const ValueFunction& future = policy.at(subproblem.successors[outcome]);

  // What the steps so far allow of each violation; and what the latest LP was given, margin included.
  PerObjective<double> budget = opening_budgets(objectives, policy);
  PerObjective<double> granted = PerObjective<double>(objectives.size());
  // In an elastic graph, how far this subproblem's constraints, and the later ones', may be from holding.
  double own_infeasibility = infinity;
  double later_infeasibility = infinity;

  // By objective, and only for Purpose::report. See marginals.hpp.
  std::vector<std::vector<double>> violation_changes =
      std::vector<std::vector<double>>(purpose == Purpose::report ? objectives.size() : 0);

  StageLp* last = nullptr;  // The latest LP solved.
  StageResult result = unsolved(objectives, subproblem.successors[outcome]);

  // The objectives that this solve needs.
  [[nodiscard]] std::span<const Level> levels() const;

  // The LP of that objective, set to this state and outcome, with the successor's cuts.
  StageLp& prepare(Level level);

  // The extra budget that this solve gets. See Safeguards::margin.
  [[nodiscard]] double margin() const { return is_for_cut(purpose) ? policy.safeguards.margin : 0; }

  // Sets the budget for the later steps, from the optimum that `lp` holds.
  void set_budget_from(const StageLp& lp);

  void keep_for_trace(const StageLp& lp);
};

}  // namespace pfsddp::engine
