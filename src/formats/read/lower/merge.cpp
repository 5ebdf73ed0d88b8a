#include "formats/read/lower/merge.hpp"

#include <algorithm>
#include <bit>
#include <map>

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
void clear_unreached(std::vector<Period>& periods) {
  std::vector<bool> reached{true};
  for (int t = 0; t < count(periods); ++t) {
    Period& period = periods[t];
    std::vector<bool> next(t + 1 < count(periods) ? periods[t + 1].distributions.size() : 1);
    for (int node = 0; node < count(period.distributions); ++node) {
      std::erase_if(period.distributions[node], [&](const Realization& realization) {
        return !reached[node] || realization.probability <= 0;
      });
      for (const Realization& realization : period.distributions[node])
        next[period.outcomes[realization.outcome].node] = true;
    }
    reached = std::move(next);
  }
}

// The outcomes that only scenarios take come last, and keep their own labels.
void merge_outcomes(Period& period, int stage, std::vector<Scenario>& scenarios) {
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
  for (Scenario& scenario : scenarios) {
    int& taken = scenario.outcomes[stage];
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

}  // namespace

void merge_equals(Sketch& sketch) {
  clear_unreached(sketch.periods);
  std::vector<int> nodes{0};
  for (int t = count(sketch.periods) - 1; t >= 0; --t) {
    Period& period = sketch.periods[t];
    for (Outcome& outcome : period.outcomes) outcome.node = nodes[outcome.node];
    merge_outcomes(period, t, sketch.scenarios);
    nodes = merge_nodes(period);
  }
}

}  // namespace pfsddp::reader
