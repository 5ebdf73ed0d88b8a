#include "formats/policy_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/text.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::formats {
namespace {

using Names = std::vector<std::string>;

// Sorted, with the last value of each name, and in valid UTF-8 whatever the shell passed.
Names effective(const Names& settings) {
  std::map<std::string, std::string> by_name;
  for (const std::string& setting : settings)
    by_name[setting.substr(0, setting.find('='))] = printable(setting);
  Names sorted;
  sorted.reserve(by_name.size());
  for (const auto& [name, setting] : by_name) sorted.push_back(setting);
  return sorted;
}

std::string settings_text(const Names& settings) {
  return settings.empty() ? "no --set" : fmt::format("--set {}", fmt::join(settings, " --set "));
}

std::string sampling_text(const std::optional<Sampling>& sampling) {
  return sampling ? fmt::format("the sample of --samples {} --seed {}", sampling->size, sampling->seed)
                  : "all outcomes";
}

// Those of `names` that are not among `others`; empty if there are none.
std::string surplus(const std::set<std::string>& names, const std::set<std::string>& others) {
  constexpr int most = 4;
  Names extra;
  std::ranges::set_difference(names, others, std::back_inserter(extra));
  const int more = count(extra) - most;
  if (more <= 0) return joined(extra);
  extra.resize(most);
  return fmt::format("{} and {} more", joined(extra), more);
}

// Where each of `wanted` stands in `saved`, if they are the same names. Equal names keep their order.
std::optional<std::vector<int>> positions(const Names& wanted, const Names& saved) {
  if (wanted.size() != saved.size()) return std::nullopt;
  std::multimap<std::string_view, int> unused;
  for (int k = 0; k < count(saved); ++k) unused.emplace(saved[k], k);
  std::vector<int> order;
  for (const std::string& name : wanted) {
    const auto match = unused.lower_bound(name);
    if (match == unused.end() || match->first != name) return std::nullopt;
    order.push_back(match->second);
    unused.erase(match);
  }
  return order;
}

template <class Item>
void reorder(std::vector<Item>& items, const std::vector<int>& order) {
  std::vector<Item> moved;
  moved.reserve(order.size());
  for (const int from : order) moved.push_back(std::move(items[from]));
  items = std::move(moved);
}

void reorder_slopes(NodeCuts& node, const std::vector<int>& order) {
  for (std::vector<SavedCut>* cuts : families_of(node)) {
    for (SavedCut& cut : *cuts) reorder(cut.slopes, order);
  }
}

}  // namespace

Names differences(const ModelCard& card, const Problem& problem, const Names& settings) {
  Names found;
  const int stages = problem.stages.back().number;
  if (card.futures.back().through != stages) {
    found.push_back(
        fmt::format("stages: the policy has {}, and the model {}", card.futures.back().through, stages));
  }
  if (card.repeats() != problem.cycle.has_value())
    found.emplace_back(card.repeats() ? "the policy's stages repeat, and the model's do not"
                                      : "the model's stages repeat, and the policy's do not");
  if (card.sense != problem.sense) {
    found.emplace_back(card.sense == Sense::minimize ? "the policy minimizes, and the model maximizes"
                                                     : "the policy maximizes, and the model minimizes");
  }
  // The last stages are compared where they begin, since only there does the policy name its states.
  const FutureNames& last = card.futures.back();
  const auto stage = std::ranges::find(problem.stages, std::min(last.stage, stages), &Stage::number);
  if (stage != problem.stages.end()) {
    const Names names = incoming_names(problem, *stage);
    const std::set<std::string> ours(names.begin(), names.end());
    const std::set<std::string> theirs(last.states.begin(), last.states.end());
    if (const std::string extra = surplus(theirs, ours); !extra.empty()) {
      found.push_back("states that only the policy has: " + extra);
    }
    if (const std::string extra = surplus(ours, theirs); !extra.empty()) {
      found.push_back("states that only the model has: " + extra);
    }
  }
  if (found.empty()) {
    found.emplace_back(
        "the stages and states are the same, so the data, constraints, priorities, costs, draws or risk "
        "differ");
  }
  const Names now = effective(settings);
  if (has_integers(problem) || !problem.terminal.empty() ||
      (now == card.settings && card.sampling == problem.sampling))
    found.emplace_back("a policy also depends on --relax and on --terminal");
  if (now != card.settings) {
    found.push_back(fmt::format("it was trained with {}, and this run has {}", settings_text(card.settings),
                                settings_text(now)));
  }
  if (card.sampling != problem.sampling) {
    found.push_back(fmt::format("it was trained on {}, and this run has {}", sampling_text(card.sampling),
                                sampling_text(problem.sampling)));
  }
  return found;
}

ModelCard card_of(const Problem& problem, const SavedPolicy& policy, const Names& settings) {
  ModelCard card{fingerprint(problem), problem.sense, effective(settings)};
  card.sampling = problem.sampling;
  if (tier_count(problem) > 1) card.priorities = problem.priorities;
  const std::vector<Names> fingerprints = node_fingerprints(problem, policy.method == Method::penalty);
  const std::vector<Names> nodes = node_names(problem);
  for (int k = 0; k < count(policy.futures); ++k) {
    const int first = policy.futures[k].stage;
    const int end = k + 1 < count(policy.futures) ? policy.futures[k + 1].stage : count(problem.stages);
    card.futures.push_back({problem.stages[first].number, problem.stages[end - 1].number,
                            incoming_names(problem, problem.stages[first]), nodes[first]});
    if (const std::optional<Cycle>& cycle = problem.cycle; cycle && cycle->first == first)
      card.futures.back().again = {cycle->first_node, return_factor(problem, policy, k, cycle->first_node)};
    // A discount that has underflowed leaves no way to restate the cuts.
    const double discount = discount_of_cuts(problem, policy, k);
    if (!std::isnormal(discount)) continue;
    card.futures.back().fingerprints = fingerprints[first];
    card.futures.back().discount = discount;
  }
  return card;
}

Names adopt(PolicyFile& file, const Problem& problem, const Names& settings) {
  if (file.model.fingerprint != fingerprint(problem)) return differences(file.model, problem, settings);
  const std::vector<Names> nodes = node_names(problem);
  for (int k = 0; k < count(file.policy.futures); ++k) {
    SavedValueFunction& future = file.policy.futures[k];
    FutureNames& names = file.model.futures[k];
    if (future.stage < 0 || future.stage >= count(problem.stages)) return {"its stages are not the model's"};
    const auto state_order = positions(incoming_names(problem, problem.stages[future.stage]), names.states);
    const auto node_order = positions(nodes[future.stage], names.nodes);
    if (!state_order || !node_order) {
      return {fmt::format("its {} of stage {} are not the model's", state_order ? "nodes" : "states",
                          names.stage)};
    }
    reorder(names.nodes, *node_order);
    reorder(future.nodes, *node_order);
    if (!names.fingerprints.empty()) reorder(names.fingerprints, *node_order);
    if (std::ranges::is_sorted(*state_order)) continue;
    reorder(names.states, *state_order);
    for (NodeCuts& node : future.nodes) reorder_slopes(node, *state_order);
  }
  if (auto reason = misfit(file.policy, problem)) return {std::move(*reason)};
  return {};
}

}  // namespace pfsddp::formats
