#include "formats/policy_reuse.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "problem/cycle.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::formats {
namespace {

constexpr int absent = -1;

// Where each of `wanted` stands in `saved`. Equal names take their places in order, and then share the last.
std::vector<int> places_in(const std::vector<std::string>& saved, const std::vector<std::string>& wanted) {
  std::multimap<std::string_view, int> unused;
  for (int k = 0; k < count(saved); ++k) unused.emplace(saved[k], k);
  std::vector<int> places(wanted.size(), absent);
  for (int k = 0; k < count(wanted); ++k) {
    const auto [first, end] = unused.equal_range(wanted[k]);
    if (first == end) continue;
    places[k] = first->second;
    if (std::next(first) != end) unused.erase(first);
  }
  return places;
}

// The old value function that begins at or before that index of the old stages.
int future_at(const SavedPolicy& policy, int stage) {
  const auto after = std::ranges::upper_bound(policy.futures, stage, {}, &SavedValueFunction::stage);
  return std::max(0, static_cast<int>(after - policy.futures.begin()) - 1);
}

// A policy without cuts, whose stage t is joined to the one before wherever the old stage t + `shift` was.
SavedPolicy shaped_like(const PolicyFile& file, const Problem& problem, int shift) {
  const SavedPolicy& old = file.policy;
  SavedPolicy policy{old.method,      old.measure, old.penalty,         old.blocks,         old.iterations,
                     old.paths_drawn, {},          old.violation_price, old.frontier_price, old.tiers};
  const NodeCuts none{.tiers = std::vector<TierCuts>(old.tiers),
                      .blocks = std::vector<std::vector<SavedCut>>(old.blocks)};
  for (int t = 0; t < count(problem.stages); ++t) {
    const bool was_joined =
        t + shift < file.model.stages() && t + shift > old.futures[future_at(old, t + shift)].stage;
    const bool begins_cycle = problem.cycle && problem.cycle->first == t;
    if (t > 0 && was_joined && !begins_cycle && is_certain(problem.stages[t - 1]) &&
        is_certain(problem.stages[t]))
      continue;
    policy.futures.push_back(
        {.stage = t, .nodes = std::vector(problem.stages[t].distributions.size(), none)});
  }
  return policy;
}

void scale(SavedCut& cut, double factor) {
  cut.intercept *= factor;
  for (double& slope : cut.slopes) slope *= factor;
  for (double& slope : cut.budget_slopes) slope *= factor;
}

// Puts the slopes in the order of `states`, and multiplies the cost by `factor`; in a cycle, the violation
// too.
NodeCuts restated(NodeCuts node, const std::vector<int>& states, double factor, bool in_cycle = false) {
  std::vector<double> slopes;
  for (std::vector<SavedCut>* cuts : families_of(node)) {
    for (SavedCut& cut : *cuts) {
      slopes.clear();
      for (const int place : states) slopes.push_back(place == absent ? 0 : cut.slopes[place]);
      cut.slopes = slopes;
      if (cuts == &node.induced || (cuts != &node.cost && !in_cycle)) continue;
      const std::vector<double> multipliers = cut.budget_slopes;
      scale(cut, factor);
      if (in_cycle) cut.budget_slopes = multipliers;
    }
  }
  return node;
}

// With one scenario, the worst path's violation is the expected one, and only that has a budget. A cut
// B >= a + g'x + r R then says (1 - r) B >= a + g'x.
void equate_worst_with_expected(NodeCuts& node) {
  for (int tier = 0; tier < count(node.tiers); ++tier) {
    auto& [worst, expected] = node.tiers[tier];
    const std::size_t own = 2 * static_cast<std::size_t>(tier);
    for (SavedCut& cut : expected) scale(cut, 1 / (1 - std::exchange(cut.budget_slopes[own], 0)));
    std::ranges::move(std::exchange(worst, {}), std::back_inserter(expected));
  }
  for (std::vector<SavedCut>* cuts : families_of(node)) {
    for (SavedCut& cut : *cuts) {
      for (int k = 0; k < count(cut.budget_slopes); k += 2)
        cut.budget_slopes[k + 1] += std::exchange(cut.budget_slopes[k], 0);
    }
  }
}

// A policy for one scenario has no cuts on the worst path, which violates at least as much as the mean.
void bound_worst_by_expected(NodeCuts& node) {
  for (int tier = 0; tier < count(node.tiers); ++tier) {
    auto& [worst, expected] = node.tiers[tier];
    if (!worst.empty()) continue;
    std::ranges::copy_if(expected, std::back_inserter(worst), [&](const SavedCut& cut) {
      return cut.budget_slopes[2 * static_cast<std::size_t>(tier)] == 0;
    });
  }
}

// The changed stages may have made the problem deterministic, or ended that.
void match_objectives(SavedPolicy& policy, const Problem& problem) {
  if (policy.measure != ViolationMeasure::worst) return;
  const bool deterministic = is_deterministic(problem);
  for (SavedValueFunction& future : policy.futures) {
    for (NodeCuts& node : future.nodes) {
      if (deterministic) equate_worst_with_expected(node);
      if (!deterministic && !policy.frontier_price) bound_worst_by_expected(node);
    }
  }
}

// Cuts on violations and their budgets mean nothing under other tiers.
void keep_only_costs(SavedPolicy& policy, int tiers) {
  policy.tiers = tiers;
  policy.method = Method::pf;
  policy.penalty = 0;
  for (SavedValueFunction& future : policy.futures) {
    for (NodeCuts& node : future.nodes) {
      node.tiers.assign(tiers, {});
      node.blocks.assign(policy.blocks, {});
      std::erase_if(node.cost, [](const SavedCut& cut) {
        return std::ranges::any_of(cut.budget_slopes, [](double slope) { return slope != 0; });
      });
      for (std::vector<SavedCut>* cuts : families_of(node)) {
        for (SavedCut& cut : *cuts) cut.budget_slopes.assign(2 * static_cast<std::size_t>(tiers), 0);
      }
    }
  }
}

// A file with a true checksum has these from `misfit`. One that was made by other means may not.
bool is_well_formed(const PolicyFile& file) {
  const std::vector<SavedValueFunction>& futures = file.policy.futures;
  const auto is_sound = [&](const SavedValueFunction& future) {
    return !future.nodes.empty() && std::ranges::all_of(future.nodes, [&](const NodeCuts& node) {
      return count(node.blocks) == file.policy.blocks;
    });
  };
  return std::ranges::is_sorted(futures, {}, &SavedValueFunction::stage) &&
         std::ranges::all_of(futures, is_sound);
}

}  // namespace

std::optional<ReusedPolicy> reuse_policy(PolicyFile file, const Problem& problem) {
  if (!is_well_formed(file)) return std::nullopt;
  const int shift = file.model.stages() - count(problem.stages);
  const auto fingerprints = node_fingerprints(problem, file.policy.method == Method::penalty);
  SavedPolicy policy = shaped_like(file, problem, shift);
  const int futures = count(policy.futures);
  int first_same = futures;
  for (int k = futures - 1; k >= 0; first_same = k--) {
    SavedValueFunction& future = policy.futures[k];
    const int index = future_at(file.policy, future.stage + shift);
    SavedValueFunction& old = file.policy.futures[index];
    const FutureNames& names = file.model.futures[index];
    const std::vector<int> nodes = places_in(names.fingerprints, fingerprints[future.stage]);
    const std::vector<int> states =
        places_in(names.states, incoming_names(problem, problem.stages[future.stage]));
    if (std::ranges::count(nodes, absent) > 0 || std::ranges::count(states, absent) > 0 ||
        states.size() != names.states.size())
      break;
    // The first value function only bounds the whole problem, at the old initial state.
    if (k == 0 && !is_in_cycle(problem, 0)) continue;
    const double factor = discount_of_cuts(problem, policy, k) / names.discount;
    for (int node = 0; node < count(nodes); ++node) {
      if (k == 0 && node == 0) continue;
      const bool came_round = names.again && nodes[node] >= names.again->first_node;
      const double own = return_factor(problem, policy, k, node) / (came_round ? names.again->factor : 1);
      future.nodes[node] = restated(old.nodes[nodes[node]], states, factor * own, problem.cycle.has_value());
    }
    if (old.cost_limit) future.cost_limit = *old.cost_limit * factor;
    future.block_fingerprints = std::move(old.block_fingerprints);
    old.nodes = {};
  }
  match_objectives(policy, problem);
  // Each stage of a cycle rests on all the others.
  if (problem.cycle && first_same < futures && policy.futures[first_same].stage > problem.cycle->first)
    return std::nullopt;
  if (first_same == futures || misfit(policy, problem)) return std::nullopt;
  return ReusedPolicy{std::move(policy), std::max(first_same, 1)};
}

std::optional<TerminalCuts> cuts_before(const PolicyFile& file, int stage, double usual_discount) {
  const ModelCard& card = file.model;
  const auto comes_round = [](const FutureNames& future) { return future.again.has_value(); };
  if (const auto first = std::ranges::find_if(card.futures, comes_round);
      first != card.futures.end() && stage > first->stage)
    stage =
        first->stage + (stage - first->stage) % std::max(1, card.futures.back().through - first->stage + 1);
  const auto names = std::ranges::find(card.futures, stage, &FutureNames::stage);
  if (names == card.futures.end() || !is_well_formed(file)) return std::nullopt;
  const SavedValueFunction& future = file.policy.futures[names - card.futures.begin()];

  TerminalCuts cuts{.sense = card.sense, .states = names->states};
  if (!card.priorities.empty()) cuts.priorities = card.priorities;
  const bool knows_discount = !names->fingerprints.empty() || names == card.futures.begin();
  const double to_own_money = 1 / (knows_discount ? names->discount : usual_discount);
  if (future.cost_limit) cuts.cost_limit = *future.cost_limit * to_own_money;
  std::vector<int> states(names->states.size());
  std::iota(states.begin(), states.end(), 0);
  const FutureNames::Again again = names->again.value_or(FutureNames::Again{0, 1});
  for (int node = again.first_node; node < count(future.nodes); ++node) {
    cuts.nodes.push_back(restated(future.nodes[node], states, to_own_money / again.factor, card.repeats()));
    cuts.node_names.push_back(names->nodes[node]);
  }
  return cuts;
}

bool can_guide(const PolicyFile& file, const Problem& problem) {
  const std::vector<int> states =
      places_in(file.model.futures.back().states, incoming_names(problem, problem.stages.back()));
  return is_well_formed(file) && file.model.sense == problem.sense &&
         (states.empty() || std::ranges::max(states) != absent);
}

SavedPolicy guiding_policy(const PolicyFile& file, const Problem& problem, int shift) {
  SavedPolicy policy = shaped_like(file, problem, shift);
  policy.frontier_price.reset();
  const auto node_titles = node_names(problem);
  for (SavedValueFunction& future : policy.futures) {
    // The old first value function knows only the old initial state, so a later stage takes the second.
    const int least = std::min(future.stage > 0 ? 1 : 0, count(file.policy.futures) - 1);
    const int index = std::max(least, future_at(file.policy, future.stage + shift));
    const SavedValueFunction& old = file.policy.futures[index];
    const FutureNames& names = file.model.futures[index];
    const std::vector<int> nodes = places_in(names.nodes, node_titles[future.stage]);
    const std::vector<int> states =
        places_in(names.states, incoming_names(problem, problem.stages[future.stage]));
    for (int node = 0; node < count(nodes); ++node) {
      const int nearest = nodes[node] != absent ? nodes[node] : node * count(old.nodes) / count(nodes);
      future.nodes[node] = restated(old.nodes[nearest], states, 1);
    }
    future.cost_limit = old.cost_limit;
  }
  if (policy.tiers != tier_count(problem)) keep_only_costs(policy, tier_count(problem));
  match_objectives(policy, problem);
  return policy;
}

}  // namespace pfsddp::formats
