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
Key key_of(const std::vector<Branch>& lottery) {
  constexpr int noisy_bits = 12;
  Key key;
  for (const Branch& branch : lottery) {
    key.push_back(branch.outcome);
    key.push_back((std::bit_cast<std::uint64_t>(branch.probability) + (1 << noisy_bits) / 3) >> noisy_bits);
  }
  return key;
}

// Leaves the lotteries of the nodes that cannot be reached empty.
void clear_unreached(std::vector<Period>& periods) {
  std::vector<bool> reached{true};
  for (int t = 0; t < count(periods); ++t) {
    Period& period = periods[t];
    std::vector<bool> next(t + 1 < count(periods) ? periods[t + 1].branches.size() : 1);
    for (int node = 0; node < count(period.branches); ++node) {
      std::erase_if(period.branches[node],
                    [&](const Branch& branch) { return !reached[node] || branch.probability <= 0; });
      for (const Branch& branch : period.branches[node]) next[period.outcomes[branch.outcome].node] = true;
    }
    reached = std::move(next);
  }
}

// The outcomes that only scenarios take come last, and keep their own labels.
void merge_outcomes(Period& period, int stage, std::vector<Scenario>& scenarios) {
  std::vector<int> merged(period.outcomes.size(), dropped);
  for (const std::vector<Branch>& lottery : period.branches) {
    for (const Branch& branch : lottery) merged[branch.outcome] = 0;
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
  for (std::vector<Branch>& lottery : period.branches) {
    for (Branch& branch : lottery) branch.outcome = merged[branch.outcome];
  }
}

std::vector<Branch> normalised(std::vector<Branch> lottery) {
  std::ranges::stable_sort(lottery, {}, &Branch::outcome);
  std::vector<Branch> distinct;
  double total = 0;
  for (const Branch& branch : lottery) {
    if (distinct.empty() || distinct.back().outcome != branch.outcome)
      distinct.push_back({branch.outcome, 0});
    distinct.back().probability += branch.probability;
    total += branch.probability;
  }
  for (Branch& branch : distinct) branch.probability /= total;
  return distinct;
}

// Gives each node's new number; 0 for one that is dropped.
std::vector<int> merge_nodes(Period& period) {
  std::vector<int> merged(period.branches.size());
  std::vector<std::vector<Branch>> kept;
  std::map<Key, int> known;
  for (int node = 0; node < count(merged); ++node) {
    if (period.branches[node].empty()) continue;
    std::vector<Branch> lottery = normalised(std::move(period.branches[node]));
    merged[node] = known.try_emplace(key_of(lottery), count(kept)).first->second;
    if (merged[node] == count(kept)) kept.push_back(std::move(lottery));
  }
  period.branches = std::move(kept);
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
