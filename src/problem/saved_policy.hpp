// A trained policy as plain data, in the user's units and sense.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp {

enum class Method { pf, paper, penalty, extensive };

// The function  intercept + slopes'states + budget_slopes'budgets.
struct SavedCut {
  double intercept = 0;
  std::vector<double> slopes{};  // One for each incoming state of the value function's stage.
  // Two for each tier: on the budgets passed on for the violation of its worst path, and for its expected
  // violation. A cut has slopes only on the budgets of objectives before its own.
  std::vector<double> budget_slopes{0, 0};

  bool operator==(const SavedCut&) const = default;
};

// The future feasibility functions of one tier of hard constraints.
struct TierCuts {
  std::vector<SavedCut> worst{};     // The violation of the worst path is at least each.
  std::vector<SavedCut> expected{};  // The expected violation is at least each.

  bool operator==(const TierCuts&) const = default;
};

// The cuts of one Markov node: its induced constraints, its future feasibility functions (`tiers` and
// `blocks`) and its future cost function.
struct NodeCuts {
  std::vector<SavedCut> induced{};  // Later stages are feasible only where each is <= 0.
  std::vector<TierCuts> tiers{TierCuts{}};
  // The first tier's expected violation is also at least the sum, over the blocks, of each block's highest
  // cut or 0. No budget slopes.
  std::vector<std::vector<SavedCut>> blocks{};
  // Optimality cuts: the cost is at least each, or at most when maximising. They are discounted to the stage
  // of the previous value function. In a repeating problem, so are the cuts on the violation.
  std::vector<SavedCut> cost{};

  bool operator==(const NodeCuts&) const = default;
};

// Every list of cuts in a NodeCuts: those of the objectives in their order, and then those of the blocks.
template <class Node>
auto families_of(Node& node) {
  std::vector<decltype(&node.cost)> families{&node.induced};
  for (auto& tier : node.tiers) families.insert(families.end(), {&tier.worst, &tier.expected});
  families.push_back(&node.cost);
  for (auto& block : node.blocks) families.push_back(&block);
  return families;
}

// The value of `stage` and all later ones, as a function of its incoming state. The stages from it up to that
// of the next value function are solved as one LP.
struct SavedValueFunction {
  int stage = 0;                       // Index into Problem::stages.
  std::optional<double> cost_limit{};  // An optimality cut with no slopes, derived from the bounds.
  std::vector<NodeCuts> nodes{};       // One for each of that stage's `distributions`.
  // A hash of each block's rows from this stage on. There are none if the blocks are not the problem's own.
  std::vector<std::string> block_fingerprints{};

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
  // If set, a decision may pass the last tier's least expected violation where each unit of it saves more
  // than this.
  std::optional<double> violation_price{};
  std::optional<double> frontier_price{};  // See Settings.
  int tiers = 1;                           // The size of every NodeCuts::tiers.

  bool operator==(const SavedPolicy&) const = default;
};

// The policy of an earlier problem, in the shape of a changed one.
struct ReusedPolicy {
  SavedPolicy policy{};
  int first_kept = 1;  // The value functions from this one on have their old cuts. The first never has.
};

// Why the policy's shape is not one for this problem, if it is not.
std::optional<std::string> misfit(const SavedPolicy& policy, const Problem& problem);

// The factor from the money of a value function's own stage to that of its cuts.
double discount_of_cuts(const Problem& problem, const SavedPolicy& policy, int future);

// The factor from that money to the one of a node's own cuts. It is 1 unless the node follows the last stage.
double return_factor(const Problem& problem, const SavedPolicy& policy, int future, int node);

// Whether the stage draws nothing. Consecutive stages of this kind may be solved as one LP.
bool is_certain(const Stage& stage);

}  // namespace pfsddp
