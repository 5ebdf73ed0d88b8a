// A policy's decision in one stage, and its value functions as tables. All is in the user's units and sense.
#pragma once

#include <optional>
#include <vector>

#include "engine/types/records.hpp"

namespace pfsddp {

// Bounds on the states that enter a stage.
struct StateRange {
  int stage = 0;  // Index into Problem::stages.
  std::vector<double> lower{}, upper{};
};

// What a policy's cuts prove of the stages to come, from one state.
struct Outlook {
  // The weighted violation that cannot be avoided. Each is absent if the policy does not minimise it.
  struct Tier {
    std::optional<double> worst{}, expected{};
  };
  bool feasible = true;          // As far as is known, the constraints can be met. Else there are no figures.
  std::optional<double> cost{};  // With the payment for violation, where the policy puts a price on that.
  std::vector<Tier> tiers{};
};

struct StageDecision {
  enum class Status {
    decided,
    infeasible,  // Not even by breaking constraints: bounds and internal rows never give way.
    unbounded,   // The stage's cost, with what the cuts know of the future.
    failed,
  };
  Status status = Status::failed;
  StageRecord record{};
  std::vector<double> violations{};  // Weighted, by tier.
  bool dead_end = false;          // No decision meets the constraints of both this stage and all later ones.
  std::vector<double> state{};    // These two are passed on.
  std::vector<double> budgets{};  // By tier.
  Outlook ahead{};                // Of the later stages, in this stage's money.
};

// The value of a stage and all later ones, at one level of one state that enters it, in that stage's money.
struct StateValue {
  int stage = 0;  // Index into Problem::stages.
  int node = 0;
  EntityIndex state{};
  double level = 0;
  Outlook outlook{};
  Outlook change{};  // For one more unit of the state.
};

struct ValueTable {
  std::vector<StateValue>
      rows{};         // By state, stage, node and level. Each state has the same levels in all stages.
  int scenarios = 0;  // Behind the means at which the other states are held.
  // Whether further cuts were made at the table's own levels, and whether they went on until none was new.
  enum class Refinement { none, partial, settled };
  Refinement refinement = Refinement::none;
};

}  // namespace pfsddp
