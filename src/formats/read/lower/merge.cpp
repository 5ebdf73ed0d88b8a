#include "formats/read/lower/merge.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

namespace pfsddp::reader {
namespace {

constexpr int dropped = -1;

using Key = std::vector<std::uint64_t>;

Key key_of(const Outcome& outcome) {
  Key key{static_cast<std::uint64_t>(outcome.node)};
  for (const Change& change : outcome.changes) {
    key.push_back(static_cast<std::uint64_t>(change.field) << 32 | change.position);
    key.push_back(std::bit_cast<std::uint64_t>(change.value + 0.0));
  }
  return key;
}

// Probabilities count as equal to 12 digits, since those of a tree are quotients of sums. Rounding turns at a
// third of the last bit kept, where no short number lies.
Key key_of(const std::vector<Realization>& distribution) {
  constexpr int noisy_bits = 12;
  Key key;
  for (const Realization& realization : distribution) {
    key.push_back(realization.outcome);
    key.push_back((std::bit_cast<std::uint64_t>(realization.probability) + (1 << noisy_bits) / 3) >>
                  noisy_bits);
  }
  return key;
}

// Leaves the distributions of the nodes that cannot be reached empty.
void clear_unreached(Sketch& sketch) {
  std::vector<Period>& periods = sketch.periods;
  std::vector<std::vector<bool>> reached;
  reached.reserve(periods.size());
  for (const Period& period : periods) reached.emplace_back(period.distributions.size());
  reached[0][0] = true;
  for (std::vector<std::pair<int, int>> open{{0, 0}}; !open.empty();) {
    const auto [t, node] = open.back();
    open.pop_back();
    std::vector<Realization>& distribution = periods[t].distributions[node];
    std::erase_if(distribution, [](const Realization& realization) { return realization.probability <= 0; });
    if (t + 1 == count(periods) && !sketch.cycle) continue;
    const int next = t + 1 < count(periods) ? t + 1 : sketch.cycle->first;
    for (const Realization& realization : distribution) {
      const int child = periods[t].outcomes[realization.outcome].node;
      if (!reached[next][child]) open.emplace_back(next, child);
      reached[next][child] = true;
    }
  }
  for (int t = 0; t < count(periods); ++t) {
    for (int node = 0; node < count(reached[t]); ++node) {
      if (!reached[t][node]) periods[t].distributions[node].clear();
    }
  }
}

// The outcomes that the scenarios take in that stage, each time that they come to it.
std::vector<int*> outcomes_taken(Sketch& sketch, int stage) {
  std::vector<int*> taken;
  for (Scenario& scenario : sketch.scenarios) {
    const int steps = count(scenario.outcomes);
    for (int step = stage; step < steps; step += sketch.stride(stage, steps))
      taken.push_back(&scenario.outcomes[step]);
  }
  return taken;
}

// The outcomes that only scenarios take come last, and keep their own labels.
void merge_outcomes(Period& period, const std::vector<int*>& of_scenarios) {
  std::vector<int> merged(period.outcomes.size(), dropped);
  for (const std::vector<Realization>& distribution : period.distributions) {
    for (const Realization& realization : distribution) merged[realization.outcome] = 0;
  }
  std::vector<Outcome> kept;
  std::map<Key, int> known;
  for (int k = 0; k < count(merged); ++k) {
    if (merged[k] == dropped) continue;
    merged[k] = known.try_emplace(key_of(period.outcomes[k]), count(kept)).first->second;
    if (merged[k] == count(kept)) kept.push_back(std::move(period.outcomes[k]));
  }
  for (int* const step : of_scenarios) {
    int& taken = *step;
    if (merged[taken] == dropped) {
      Outcome& outcome = period.outcomes[taken];
      const auto same = known.find(key_of(outcome));
      merged[taken] =
          same != known.end() && kept[same->second].label == outcome.label ? same->second : count(kept);
      if (merged[taken] == count(kept)) kept.push_back(std::move(outcome));
    }
    taken = merged[taken];
  }
  period.outcomes = std::move(kept);
  for (std::vector<Realization>& distribution : period.distributions) {
    for (Realization& realization : distribution) realization.outcome = merged[realization.outcome];
  }
}

std::vector<Realization> normalised(std::vector<Realization> distribution) {
  std::ranges::stable_sort(distribution, {}, &Realization::outcome);
  std::vector<Realization> distinct;
  double total = 0;
  for (const Realization& realization : distribution) {
    if (distinct.empty() || distinct.back().outcome != realization.outcome)
      distinct.push_back({realization.outcome, 0});
    distinct.back().probability += realization.probability;
    total += realization.probability;
  }
  for (Realization& realization : distinct) realization.probability /= total;
  return distinct;
}

// Gives each node's new number; 0 for one that is dropped.
std::vector<int> merge_nodes(Period& period) {
  std::vector<int> merged(period.distributions.size());
  std::vector<std::vector<Realization>> kept;
  std::map<Key, int> known;
  for (int node = 0; node < count(merged); ++node) {
    if (period.distributions[node].empty()) continue;
    std::vector<Realization> distribution = normalised(std::move(period.distributions[node]));
    merged[node] = known.try_emplace(key_of(distribution), count(kept)).first->second;
    if (merged[node] == count(kept)) kept.push_back(std::move(distribution));
  }
  period.distributions = std::move(kept);
  return merged;
}

// A number for each node, which is the same for those with the same distribution. `later` has the numbers of
// the nodes that the outcomes lead to.
std::vector<int> kinds_of_nodes(const Period& period, const std::vector<int>& later) {
  std::map<Key, int> known;
  std::vector<int> outcomes;
  for (const Outcome& outcome : period.outcomes) {
    Key key = key_of(outcome);
    key.front() = later[outcome.node];
    outcomes.push_back(known.try_emplace(std::move(key), count(known)).first->second);
  }
  known.clear();
  std::vector<int> kinds;
  for (std::vector<Realization> distribution : period.distributions) {
    for (Realization& realization : distribution) realization.outcome = outcomes[realization.outcome];
    kinds.push_back(
        known.try_emplace(key_of(normalised(std::move(distribution))), count(known)).first->second);
  }
  return kinds;
}

// For each node of the cycle's first stage that follows the last: its number among those with another future.
// They start as one class, and each pass round the cycle splits the classes, until one splits none. If that
// takes long, all stay apart. Any other node, and one that is dropped, has 0.
std::vector<int> classes_after_last(const Sketch& sketch) {
  constexpr int most_passes = 50;
  const Cycle& cycle = *sketch.cycle;
  const std::vector<std::vector<Realization>>& distributions = sketch.periods[cycle.first].distributions;
  std::vector<int> classes(distributions.size());
  for (int pass = 1, before = 1;; ++pass) {
    std::vector<int> kinds = classes;
    for (int t = count(sketch.periods) - 1; t >= cycle.first; --t)
      kinds = kinds_of_nodes(sketch.periods[t], kinds);
    if (pass == most_passes) std::iota(kinds.begin(), kinds.end(), 0);
    std::map<std::pair<int, int>, int> known;
    for (int node = cycle.first_node; node < count(classes); ++node) {
      if (!distributions[node].empty())
        classes[node] = known.try_emplace({classes[node], kinds[node]}, count(known)).first->second;
    }
    if (pass == most_passes || count(known) == std::exchange(before, count(known))) return classes;
  }
}

// The same as merge_nodes() for the cycle's first stage. The last stage's outcomes lead to `classes` so far.
std::vector<int> merge_first_nodes(Sketch& sketch, const std::vector<int>& classes) {
  Cycle& cycle = *sketch.cycle;
  Period& period = sketch.periods[cycle.first];
  std::vector<std::vector<Realization>> returning;
  for (int node = cycle.first_node; node < count(classes); ++node) {
    if (classes[node] == count(returning) && !period.distributions[node].empty())
      returning.push_back(normalised(std::move(period.distributions[node])));
  }
  period.distributions.resize(cycle.first_node);
  std::vector<int> merged = merge_nodes(period);
  cycle.first_node = count(period.distributions);
  std::ranges::move(returning, std::back_inserter(period.distributions));
  for (Outcome& outcome : sketch.periods.back().outcomes) outcome.node += cycle.first_node;
  return merged;
}

}  // namespace

void merge_equals(Sketch& sketch) {
  clear_unreached(sketch);
  const std::vector<int> after_last = sketch.cycle ? classes_after_last(sketch) : std::vector{0};
  std::vector<int> nodes = after_last;
  for (int t = count(sketch.periods) - 1; t >= 0; --t) {
    Period& period = sketch.periods[t];
    for (Outcome& outcome : period.outcomes) outcome.node = nodes[outcome.node];
    merge_outcomes(period, outcomes_taken(sketch, t));
    nodes = sketch.cycle && t == sketch.cycle->first ? merge_first_nodes(sketch, after_last)
                                                     : merge_nodes(period);
  }
}

}  // namespace pfsddp::reader
