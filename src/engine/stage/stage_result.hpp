// What solving a subproblem is for, and what it gives.
#pragma once

#include <vector>

#include "engine/policy/aggregation.hpp"
#include "engine/stage/cut_rows.hpp"

namespace pfsddp::engine {

enum class Purpose {
  cut,  // For the minorants. The budgets have the safeguards' margin, and may be overspent at a price.
  feasibility_cut,  // The same, for all objectives but the cost.
  // These three are for the minorants of a subproblem with integers. Purpose::cut gives those of its
  // relaxation.
  strengthened_cut,
  lagrangian_cut,
  l_shaped_cut,
  explore,  // For a trial point. The budgets may be overspent, as they are for a cut.
  value,    // For each objective's value alone, as it is for a cut but without the margin.
  decide,   // For the policy's decision, within its budgets.
  report,   // The same, with the solution and its duals.
  probe,    // Only for the first objective's value.
};

inline bool is_for_integer_cut(Purpose purpose) {
  return purpose == Purpose::strengthened_cut || purpose == Purpose::lagrangian_cut ||
         purpose == Purpose::l_shaped_cut;
}

inline bool is_for_cut(Purpose purpose) {
  return purpose == Purpose::cut || purpose == Purpose::feasibility_cut || is_for_integer_cut(purpose);
}

inline bool is_decision(Purpose purpose) {
  return purpose == Purpose::decide || purpose == Purpose::report;
}

// The solution of one objective's LP, for the trace.
struct StepSolution {
  Level level = 0;
  double value = 0;  // As if its budgets had no margin.
  int future_column = 0;
  std::vector<double> primal{}, dual{};
  std::vector<CutId> binding{};
};

// The LP of objective `level` paid `payment` to overspend `budget`.
struct Overspending {
  Level level = 0;
  Level budget = 0;
  double payment = 0;
};

// Its minorants are there only for a cut, or if it is infeasible. One that is infeasible only in whole
// numbers may have none. NOLINTNEXTLINE(bugprone-exception-escape): moving a PerObjective never allocates.
struct StageResult : OutcomeValue {
  TrialPoint next{};
  bool artificially_bounded = false;  // The cuts left the cost unbounded. See artificial_bounds.hpp.

  // If infeasible: the rows and bounds that prove it, with these induced constraints of the successor.
  // If unbounded whatever its future: the columns that grow without end.
  std::vector<ConflictMember> members{};
  std::vector<int> binding_induced_constraints{};

  std::vector<Overspending> overspent{};  // Only for a cut.

  // For Purpose::report. They follow the subproblem's columns and rows. A decision has `primal` too, if it
  // violates a hard constraint or spans several stages.
  std::vector<double> primal{}, dual{};
  std::vector<double> changes{};  // See SubproblemSolution.

  std::vector<StepSolution> steps{};  // Only if traced.
};

// The result of a solve that has found nothing yet.
inline StageResult unsolved(const Objectives& objectives, GraphNode successor) {
  StageResult result;
  result.value.resize(objectives.size());
  result.minorant.resize(objectives.size());
  result.next.budget.resize(objectives.size());
  result.next.node = successor;
  return result;
}

}  // namespace pfsddp::engine
