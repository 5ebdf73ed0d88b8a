// Solves one subproblem at a position and an outcome: each level in turn, within the optimum of those before.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "engine/policy/policy.hpp"
#include "engine/stage/stage_lp.hpp"

namespace pfsddp::engine {

// Laws missed by less than this are met: the solver's last attempt accepts them.
inline constexpr double constraint_tolerance = lp::last_resort_tolerance / 2;

enum class Purpose {
  cut,      // For the minorants: with the safeguards' margin, and budgets may be overspent.
  explore,  // For a trial state: budgets may be overspent, as they are for a cut.
  decide,   // The policy's decision, within its budgets.
  report,   // The same, with the solution and its duals.
  probe,    // Only the first level's value.
};

// What one level's LP came to.
struct StepSolution {
  Level level = cost_level;
  double value = 0;  // As if its budgets had no margin.
  int future_column = 0;
  std::vector<double> primal{}, dual{};
  std::vector<CutId> binding{};
};

struct StageResult {
  enum class Status { solved, infeasible, failed };
  Status status = Status::failed;
  TrialPoint next{};
  std::array<double, level_count> value{};
  bool artificially_bounded = false;  // The cost step was unbounded. See Safeguards::box.

  // Purpose::cut. Each lies below its level's value, as a function on the parent's cut space. In that of the
  // cost, the coordinate of the expected violation means this outcome's own budget. If infeasible, there is
  // one for the law level alone. The cost has none while its future has no bound.
  std::array<std::optional<Affine>, level_count> minorant{};
  // If infeasible, why: its own rows and bounds, and these law cuts of its node. If boxed, and unbounded
  // whatever its future: what runs away.
  std::vector<ConflictMember> members{};
  std::vector<int> binding_laws{};
  // The expected level's value by block, if no row that links blocks has a multiplier.
  std::vector<double> block_values{};
  ByBudget overspent{};  // Times its price.

  // Purpose::report. They follow the subproblem's columns and rows. A decision has `primal` too, if it misses
  // a rule or spans several stages.
  std::vector<double> primal{}, dual{};

  std::vector<StepSolution> steps{};  // Only if traced.
};

class StageSolver {
 public:
  // `options.budget` lists every level of violation that the policy may come to use.
  StageSolver(const PolicyGraph& graph, int t, const StepOptions& options);

  StageResult solve(const Policy& policy, const TrialPoint& position, int outcome, Purpose purpose);

  void forget() {
    steps_ = {};
    hopeful_ = false;
  }

 private:
  class Run;

  const PolicyGraph& graph_;
  int t_;
  StepOptions options_;
  bool hopeful_ = false;  // The last solve found no violation, so the next may well not.
  std::array<std::unique_ptr<Step>, level_count> steps_;  // Made when first needed.
};

}  // namespace pfsddp::engine
