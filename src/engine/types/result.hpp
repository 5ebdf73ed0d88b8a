// What a run found. Every figure is in the model's own sense and units, and speaks of the problem's stages.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/types/records.hpp"
#include "engine/types/settings.hpp"
#include "engine/types/trajectory.hpp"
#include "problem/problem.hpp"

namespace pfsddp {

// Why a run ended.
enum class Stop {
  converged,
  gap_estimated,  // The same under a risk measure on a large tree, where the gap is no proof.
  simulated,      // A simulation ran all its scenarios.
  iteration_limit,
  time_limit,
  stalled,      // The bounds stopped moving before the gap was proven.
  integer_gap,  // The same, where cuts cannot be exact for the integer decisions.
  too_noisy,    // As stalled, but the sample was too small to prove a gap that may well be closed.
  interrupted,
  infeasible,  // See Result::conflict.
  unbounded,   // See Result::conflict.
  numerical_failure,
  // The policy reaches a state that has no whole decision, and no cut can exclude it. See Result::conflict.
  dead_end,
  too_large,  // See extensive_size_limit. The extensive form of a cycle is too large too.
};

// What an evaluation lacks to prove the gap that was asked for.
enum class Lack {
  nothing,
  violation,           // The policy's violation is not at its bound.
  cost,                // Its cost is not within the gap of the bound.
  paths,               // Both may be, but the sample is too small to show it.
  stress_pass,         // Unlikely paths have not given their cuts to this policy.
  stable_feasibility,  // The last pass still added a feasibility cut.
};

// What is proven of one tier's violation, among the policies that keep the earlier tiers to their least.
struct TierBound {
  double least = 0;                  // Of the worst path, or under `violation expected` of the mean.
  std::optional<double> expected{};  // Under `worst`: of the mean, where that is solved.
  bool settled = false;              // The policy has met these bounds, and those of the earlier tiers.
};

// A policy's weighted violation of one tier.
struct TierViolation {
  double worst = 0;
  double expected = 0;
  double half_width = 0;  // Of the 95% interval of `expected`.
};

// The bounds after one iteration.
struct Iteration {
  int number = 0;
  double seconds = 0;
  std::optional<double> cost_bound{};
  std::vector<TierBound> tiers{};  // Each holds at the bounds before it. None for Method::penalty.
  // The policy's figures, in the iterations that evaluated it. The violation is that of the first objective.
  std::optional<double> cost{};
  std::optional<double> violation{};
  // The cost bound as it was known then, at that iteration's violation bound. See Result::history.
  std::optional<double> cost_bound_then{};

  [[nodiscard]] std::optional<double> violation_bound() const {
    return tiers.empty() ? std::nullopt : std::optional(tiers.front().least);
  }
};

// One quantity of one stage, over the scenarios. If none of them has it, `min` exceeds `max`.
struct Spread {
  double mean = 0;
  double min = infinity;
  double max = -infinity;
};

// The vectors run parallel to the Stage's own. For a stage in a cycle, means and probabilities are over all
// its turns, each weighted by its discount.
struct StageStatistics {
  IndexedVector<ColumnIndex, Spread> columns{};
  std::vector<Spread> expressions{};
  std::vector<Spread> cost_parts{};  // Undiscounted.
  // The change in the objective per unit of right-hand side, in this stage's undiscounted money, with the
  // violation budget held fixed.
  IndexedVector<RowIndex, Spread> duals{};
  // The same per unit of each incoming state: its "water value".
  std::vector<Spread> state_values{};
  // The same two when the least violation follows the change: one entry for the expected violation of each
  // tier, and then one for the cost. None unless the method minimises the violation of some hard constraint.
  std::vector<Marginals<Spread>> changes{};
  // In the row's own units, unweighted. Exactly 0 within the solver's tolerance. An ordinary constraint has
  // one only in a simulation that had to break it.
  IndexedVector<RowIndex, Spread> violations{};
  IndexedVector<RowIndex, double> violation_probability{};
  IndexedVector<RowIndex, double> weighted_violation{};  // Its mean share of the weighted violation.
};

// Estimates with control variates, with the half-widths of their 95% intervals.
struct Estimate {
  int paths = 0;
  // What the bound refers to: the cost, with the penalties under Method::penalty. Under a risk measure it is
  // the value under one of the measure's distributions, which can only understate the nested value.
  double objective = 0;
  double objective_half_width = 0;
  struct Tier {
    double expected = 0;
    double half_width = 0;
    bool is_controlled = false;  // Else the bound is zero, and `expected` is a plain mean.
    // At some state reached, an outcome leads to more than the worst violation's bound.
    bool exceeds_budget = false;
  };
  std::vector<Tier> tiers{};
};

// How the policy does.
struct Evaluation {
  bool exact = false;  // On the whole tree, not on a sample.
  int scenarios = 0;   // Leaves of the tree, or sampled paths.
  double cost = 0;     // Never includes penalties. Under a risk measure: nested if exact, else the mean.
  double cost_half_width = 0;  // Of the 95% interval; infinite for a sample of one.
  std::vector<TierViolation> tiers{TierViolation{}};
  int infeasible_scenarios = 0;            // Those in which a simulation had to break a constraint.
  std::optional<double> penalized_cost{};  // Method::penalty: what its bound and gap refer to.
  double penalized_half_width = 0;
  std::vector<StageStatistics> stages{};  // One per Problem::stages, or per step under Settings::stages.
  // Of each violated hard constraint, also one that only the search for the worst path found.
  Witnesses witnesses{};

  // For a sample. `simulate` draws the same scenarios from this seed.
  std::uint64_t seed = 0;
  // Only after training, and on paths of its own. Where it measures the same as a figure above, it replaces
  // that figure. The statistics stay plain means, and the corrections make those of the cost parts add up.
  std::optional<Estimate> estimate{};
  std::map<EntityIndex, double> cost_corrections{};
};

// One thing that takes part in an infeasibility; or grows without limit, or is a row that passes that on.
struct ConflictMember {
  enum class Kind { row, lower_bound, upper_bound, initial_state, rises, falls, integer };
  Kind kind = Kind::row;
  int stage = 0;     // Index into Problem::stages.
  int outcome = -1;  // -1: not tied to one.
  int position = 0;  // A row for Kind::row, else a column.

  auto operator<=>(const ConflictMember&) const = default;
};

// Where a run failed, and what is involved.
struct Conflict {
  int stage = 0;     // Index into Problem::stages: for an infeasibility, the latest one involved.
  int outcome = -1;  // -1: not tied to one.
  std::vector<ConflictMember> members{};  // By stage. None for a numerical failure.
  // Only for a minimal conflict, in which every member is needed: how far each would have to give way,
  // alone, to end it.
  std::vector<double> leeways{};
};

// The iteration of this run in which each of a node's cuts arrived; 0 for a resumed one. By family, as in
// `families_of`, and then by cut.
using Arrivals = std::vector<std::vector<int>>;

// What the first unit of violation beyond the least, in the last tier, would save.
struct FirstSaving {
  double amount = 0;
  bool exact = false;  // Else it is the most that the cuts allow.
  // The unit is added to the worst path's violation too. Else that is left free, as on the frontier.
  bool in_every_scenario = false;
};

// How an older policy opened the training. See run/warm_start.hpp.
struct WarmStart {
  int shift = 0;  // Its stage t + shift stood for stage t.
  int paths = 0;
};

struct Result {
  Stop stop = Stop::numerical_failure;
  Method method = Method::pf;
  ViolationMeasure measure = ViolationMeasure::worst;
  int iterations = 0;
  double seconds = 0;

  // Below the optimum when minimising, above when maximising. Method::penalty: of the penalised objective.
  std::optional<double> cost_bound{};
  // None for Method::penalty. A tier's bounds are 0 until the earlier tiers have settled.
  std::vector<TierBound> tiers{};
  std::optional<double> violation_price{};  // See SavedPolicy.
  std::optional<double> frontier_price{};   // See Settings.
  std::optional<FirstSaving> first_saving{};
  std::optional<WarmStart> warm_start{};
  // False for Method::paper when violation remains: its cuts can then cut off the optimum.
  bool cost_bound_proven = true;
  // |value - bound| / max(1, |value|). None when either is unknown, or a risk measure keeps them apart.
  std::optional<double> gap{};
  std::optional<double> proven_gap{};  // The same at the far end of the value's 95% interval.
  // On a sample, the far end of the expected violation's interval, relative to a positive bound. It is the
  // largest of any tier.
  std::optional<double> violation_gap{};
  double target_gap = 0;
  Lack lacks = Lack::nothing;
  std::optional<double> paths_needed{};  // For Lack::paths, if it can be told.

  std::optional<Evaluation> evaluation{};
  // Why there is no evaluation: on some scenario, the policy still leads to an infeasible stage.
  bool policy_breaks_constraints = false;
  bool state_runs_away = false;  // Or a state of a cycle grew too large to be followed.
  std::optional<Conflict> conflict{};
  std::optional<SavedPolicy> policy{};  // After training, unless the problem is infeasible or unbounded.
  std::vector<std::vector<Arrivals>> arrivals{};  // By future and node of `policy`.
  std::map<EntityIndex, EarlyViolation> early_violations{};
  std::vector<Iteration> history{};  // Its cost bounds are restated at the final violation bound.

  // Of the first objective.
  [[nodiscard]] std::optional<double> violation_bound() const {
    return tiers.empty() ? std::nullopt : std::optional(tiers.front().least);
  }
  // The policy's violation has met all its bounds. Until then, cost_bound holds only at those bounds.
  [[nodiscard]] bool violation_settled() const { return !tiers.empty() && tiers.back().settled; }
};

}  // namespace pfsddp
