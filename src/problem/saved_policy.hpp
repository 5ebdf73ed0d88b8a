// A trained policy as plain data, in the user's units and sense.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp {

enum class Method { pf, paper, penalty, extensive };

// The function  intercept + slopes'states + worst_slope x R + expected_slope x B,  where R and B are the
// budgets passed on for the violation of the worst path and for the expected violation.
struct SavedCut {
  double intercept = 0;
  std::vector<double> slopes{};  // One for each incoming state of the value function's stage.
  double worst_slope = 0;
  double expected_slope = 0;

  bool operator==(const SavedCut&) const = default;
};

// The cuts of one Markov node: its induced constraints, its future feasibility functions (`worst`, `expected`
// and `blocks`) and its future cost function.
struct NodeCuts {
  std::vector<SavedCut> induced{};   // Later stages are feasible only where each is <= 0. No budget slopes.
  std::vector<SavedCut> worst{};     // The violation of the worst path is at least each. No budget slopes.
  std::vector<SavedCut> expected{};  // The expected violation is at least each. No expected_slope.
  // It is also at least the sum, over the blocks, of each block's highest cut or 0. No budget slopes.
  std::vector<std::vector<SavedCut>> blocks{};
  // Optimality cuts: the cost is at least each, or at most when maximising. They are discounted to the stage
  // of the previous value function.
  std::vector<SavedCut> cost{};

  bool operator==(const NodeCuts&) const = default;
};

// The value of `stage` and all later ones, as a function of its incoming state. The stages from it up to that
// of the next value function are solved as one LP.
struct SavedValueFunction {
  int stage = 0;                       // Index into Problem::stages.
  std::optional<double> cost_limit{};  // An optimality cut with no slopes, derived from the bounds.
  std::vector<NodeCuts> nodes{};       // One for each of that stage's `distributions`.

  bool operator==(const SavedValueFunction&) const = default;
};

struct SavedPolicy {
  Method method = Method::pf;  // Never extensive.
  ViolationMeasure measure = ViolationMeasure::worst;
  double penalty = 0;
  int blocks = 0;                // The size of every NodeCuts::blocks.
  std::int64_t iterations = 0;   // Of all the runs that trained it.
  std::int64_t paths_drawn = 0;  // So that further training draws new ones.
  // By stage. The first is for stage index 0, and holds the bounds.
  std::vector<SavedValueFunction> futures{};
  // If set, a decision may pass the least expected violation where each unit of it saves more than this.
  std::optional<double> violation_price{};

  bool operator==(const SavedPolicy&) const = default;
};

// Why the policy's shape is not one for this problem, if it is not.
std::optional<std::string> misfit(const SavedPolicy& policy, const Problem& problem);

// Whether the stage draws nothing. Consecutive stages of this kind may be solved as one LP.
bool is_certain(const Stage& stage);

}  // namespace pfsddp
