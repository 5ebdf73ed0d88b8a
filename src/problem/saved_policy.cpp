#include "problem/saved_policy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace pfsddp {
namespace {

// `budgets`: how many of the two budget slopes the family may have.
bool fits(const std::vector<SavedCut>& cuts, int states, int budgets) {
  const auto finite = [](double number) { return std::isfinite(number); };
  return std::ranges::all_of(cuts, [&](const SavedCut& cut) {
    return count(cut.slopes) == states && std::ranges::all_of(cut.slopes, finite) && finite(cut.intercept) &&
           (budgets > 0 ? finite(cut.worst_slope) : cut.worst_slope == 0) &&
           (budgets > 1 ? finite(cut.expected_slope) : cut.expected_slope == 0);
  });
}

bool fits(const NodeCuts& node, int states, int blocks) {
  return fits(node.induced, states, 0) && fits(node.worst, states, 0) && fits(node.expected, states, 1) &&
         fits(node.cost, states, 2) && count(node.blocks) == blocks &&
         std::ranges::all_of(node.blocks, [&](const auto& cuts) { return fits(cuts, states, 0); });
}

}  // namespace

bool is_certain(const Stage& stage) {
  return stage.outcomes.size() == 1 && stage.outcomes.front().label.empty();
}

std::optional<std::string> misfit(const SavedPolicy& policy, const Problem& problem) {
  if (policy.method == Method::extensive) return "the extensive form has no policy";
  if (policy.penalty < 0 || (policy.penalty > 0 && policy.method != Method::penalty) ||
      !std::isfinite(policy.penalty)) {
    return "its penalty does not go with its method";
  }
  if (policy.futures.empty() || policy.futures.front().stage != 0)
    return "it has no cuts for the first stage";
  for (int k = 0; k < count(policy.futures); ++k) {
    const SavedValueFunction& future = policy.futures[k];
    const int end = k + 1 < count(policy.futures) ? policy.futures[k + 1].stage : count(problem.stages);
    if (end <= future.stage || end > count(problem.stages)) return "its stages are not the model's, in order";
    const Stage& stage = problem.stages[future.stage];
    if (end > future.stage + 1 &&
        !std::all_of(problem.stages.begin() + future.stage, problem.stages.begin() + end, is_certain)) {
      return fmt::format("it has no cuts for stage {}", stage.number + 1);
    }
    if (future.nodes.size() != stage.distributions.size()) {
      return fmt::format("it has {} nodes before stage {}, and the model has {}", future.nodes.size(),
                         stage.number, stage.distributions.size());
    }
    if (!std::isfinite(future.cost_limit.value_or(0)) ||
        !std::ranges::all_of(
            future.nodes, [&](const NodeCuts& node) { return fits(node, stage.incoming, policy.blocks); })) {
      return fmt::format("a cut for stage {} does not match the model's states", stage.number);
    }
  }
  return std::nullopt;
}

}  // namespace pfsddp
