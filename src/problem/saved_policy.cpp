#include "problem/saved_policy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/cycle.hpp"

namespace pfsddp {
namespace {

// Only the first `budgets` of a cut's budget slopes may differ from 0.
bool fits(const SavedCut& cut, int states, int tiers, int budgets) {
  const auto finite = [](double number) { return std::isfinite(number); };
  const auto is_zero = [](double number) { return number == 0; };
  return count(cut.slopes) == states && count(cut.budget_slopes) == 2 * tiers && finite(cut.intercept) &&
         std::ranges::all_of(cut.slopes, finite) && std::ranges::all_of(cut.budget_slopes, finite) &&
         std::all_of(cut.budget_slopes.begin() + budgets, cut.budget_slopes.end(), is_zero);
}

bool fits(const NodeCuts& node, int states, const SavedPolicy& policy) {
  if (count(node.blocks) != policy.blocks || count(node.tiers) != policy.tiers) return false;
  const auto families = families_of(node);
  for (int k = 0; k < count(families); ++k) {
    const bool is_block = k >= count(families) - policy.blocks;
    for (const SavedCut& cut : *families[k]) {
      if (!fits(cut, states, policy.tiers, is_block ? 0 : std::max(0, k - 1))) return false;
    }
  }
  return true;
}

}  // namespace

double discount_of_cuts(const Problem& problem, const SavedPolicy& policy, int future) {
  const auto discount = [&](int k) { return k < 0 ? 1 : problem.stages[policy.futures[k].stage].discount; };
  return discount(future) / discount(future - 1);
}

double return_factor(const Problem& problem, const SavedPolicy& policy, int future, int node) {
  if (!follows_last_stage(problem, policy.futures[future].stage, node)) return 1;
  const double before = future == 0 ? 1 : problem.stages[policy.futures[future - 1].stage].discount;
  return problem.cycle->discount * before / problem.stages[policy.futures.back().stage].discount;
}

bool is_certain(const Stage& stage) {
  return stage.outcomes.size() == 1 && stage.outcomes.front().label.empty();
}

std::optional<std::string> misfit(const SavedPolicy& policy, const Problem& problem) {
  if (policy.method == Method::extensive) return "the extensive form has no policy";
  if (policy.penalty < 0 || (policy.penalty > 0 && policy.method != Method::penalty) ||
      !std::isfinite(policy.penalty)) {
    return "its penalty does not go with its method";
  }
  if (policy.tiers != tier_count(problem))
    return fmt::format("it has {} tiers of priority, and the model has {}", policy.tiers,
                       tier_count(problem));
  if (policy.method != Method::pf && (policy.tiers > 1 || policy.frontier_price))
    return "only method pf has priorities or a frontier";
  if (policy.frontier_price && std::isfinite(*policy.frontier_price) && is_risk_averse(problem))
    return "it is a point of a frontier, which has no policy under a risk measure";
  if (policy.futures.empty() || policy.futures.front().stage != 0)
    return "it has no cuts for the first stage";
  if (problem.cycle &&
      std::ranges::count(policy.futures, problem.cycle->first, &SavedValueFunction::stage) == 0)
    return "it has no cuts for the stage that comes round again";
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
        !std::ranges::all_of(future.nodes,
                             [&](const NodeCuts& node) { return fits(node, stage.incoming, policy); })) {
      return fmt::format("a cut for stage {} does not match the model's states", stage.number);
    }
  }
  return std::nullopt;
}

}  // namespace pfsddp
