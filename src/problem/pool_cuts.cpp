#include "problem/pool_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace pfsddp {
namespace {

constexpr int unmatched = -1;

bool agree_to_rounding(double a, double b) {
  return a == b || std::abs(a - b) < 1e-10 * std::min(std::abs(a), std::abs(b)) + 1e-12;
}

bool have_same_shape(const Stage& a, const Stage& b) {
  return a.columns == b.columns && a.rows == b.rows && a.matrix.start == b.matrix.start &&
         a.matrix.column == b.matrix.column && a.costs.start == b.costs.start &&
         a.costs.column == b.costs.column;
}

bool have_same_numbers(const StageValues& a, const StageValues& b) {
  return std::ranges::all_of(differences(a, b), [&](const Change& change) {
    return change.field > Field::cost_constant ||
           agree_to_rounding(field_of(a, change.field)[change.position], change.value);
  });
}

// `images` holds the node of `merged` for each node before `separate`. Gives those for the nodes after it.
std::optional<std::vector<int>> images_after(const Stage& separate, const Stage& merged,
                                             const std::vector<int>& images) {
  if (!have_same_shape(separate, merged) || separate.expressions.start != merged.expressions.start)
    return std::nullopt;
  std::vector<int> next(std::ranges::max(separate.outcomes, {}, &Outcome::node).node + 1, unmatched);
  std::set<std::pair<int, int>> compared;
  for (int node = 0; node < count(images); ++node) {
    const std::vector<Realization>& own = separate.distributions[node];
    const std::vector<Realization>& other = merged.distributions[images[node]];
    if (own.size() != other.size()) return std::nullopt;
    for (int k = 0; k < count(own); ++k) {
      if (!agree_to_rounding(own[k].probability, other[k].probability)) return std::nullopt;
      if (!compared.emplace(own[k].outcome, other[k].outcome).second) continue;
      int& image = next[separate.outcomes[own[k].outcome].node];
      const int reached = merged.outcomes[other[k].outcome].node;
      if ((image != unmatched && image != reached) ||
          !have_same_numbers(realize(separate, own[k].outcome), realize(merged, other[k].outcome)))
        return std::nullopt;
      image = reached;
    }
  }
  return next;
}

void append_cuts(NodeCuts& pool, const NodeCuts& node) {
  pool.tiers.resize(node.tiers.size());
  pool.blocks.resize(node.blocks.size());
  const auto to = families_of(pool);
  const auto from = families_of(node);
  for (int k = 0; k < count(from); ++k) to[k]->insert(to[k]->end(), from[k]->begin(), from[k]->end());
}

}  // namespace

std::optional<SavedPolicy> pool_cuts(SavedPolicy policy, const Problem& separate, const Problem& merged) {
  if (separate.stages.size() != merged.stages.size()) return std::nullopt;
  std::vector<std::vector<int>> images{{0}};
  for (int t = 0; t < count(merged.stages); ++t) {
    std::optional<std::vector<int>> next = images_after(separate.stages[t], merged.stages[t], images.back());
    if (!next) return std::nullopt;
    images.push_back(std::move(*next));
  }
  for (SavedValueFunction& future : policy.futures) {
    std::vector<NodeCuts> pools(merged.stages[future.stage].distributions.size());
    for (int node = 0; node < count(future.nodes); ++node)
      append_cuts(pools[images[future.stage][node]], future.nodes[node]);
    future.nodes = std::move(pools);
  }
  return policy;
}

}  // namespace pfsddp
