#include "engine/policy/saving.hpp"

#include <cmath>

namespace pfsddp::engine {
namespace {

double state_unit(const PolicyGraph& graph, int t, int state) {
  return graph.units.column[graph.subproblems[t].parts.front().stage][ColumnIndex(state)];
}

template <class Node>
auto& family_in(Node& node, int future) {
  if (future >= level_count) return node.blocks[future - level_count];
  return *std::array{&node.induced, &node.worst, &node.expected, &node.cost}[future];
}

}  // namespace

double unit_of(const PolicyGraph& graph, Level level) {
  return level == cost_level ? graph.units.cost : level == law_level ? 1 : graph.units.violation;
}

// Adding 0 turns -0 into 0.
SavedCut to_saved(const PolicyGraph& graph, int t, Level level, const Affine& cut) {
  const double unit = unit_of(graph, level);
  const double exchange = unit / graph.units.violation;
  SavedCut saved{cut.intercept * unit + 0,
                 {},
                 cut.slope[worst_level] * exchange + 0,
                 cut.slope[expected_level] * exchange + 0};
  for (int k = 0; k < graph.subproblems[t].incoming; ++k) {
    saved.slopes.push_back(cut.slope[first_state_coordinate(graph) + k] * unit / state_unit(graph, t, k) + 0);
  }
  return saved;
}

Affine to_scaled(const PolicyGraph& graph, int t, Level level, const SavedCut& cut) {
  const double unit = unit_of(graph, level);
  const double exchange = unit / graph.units.violation;
  Affine scaled{cut.intercept / unit, std::vector<double>(first_state_coordinate(graph))};
  scaled.slope[worst_level] = cut.worst_slope / exchange;
  scaled.slope[expected_level] = cut.expected_slope / exchange;
  for (int k = 0; k < count(cut.slopes); ++k)
    scaled.slope.push_back(cut.slopes[k] * state_unit(graph, t, k) / unit);
  return scaled;
}

std::vector<SavedValueFunction> save_cuts(const PolicyGraph& graph, const Policy& policy) {
  std::vector<SavedValueFunction> futures;
  for (int t = 0; t < count(graph.subproblems); ++t) {
    SavedValueFunction& future = futures.emplace_back(graph.subproblems[t].parts.front().stage);
    const double floor = policy.pools[t].front().families[cost_level].floor();
    if (std::isfinite(floor)) future.cost_limit = floor * graph.units.cost + 0;
    for (const CutPool& pool : policy.pools[t]) {
      NodeCuts& node = future.nodes.emplace_back();
      node.blocks.resize(graph.blocks);
      for (int f = 0; f < count(pool.families); ++f) {
        const CutFamily& family = pool.families[f];
        for (int cut = 0; cut < family.size(); ++cut) {
          Affine affine{family.intercept(cut),
                        std::vector<double>(first_state_coordinate(graph) + graph.subproblems[t].incoming)};
          for (int k = 0; k < count(family.support()); ++k)
            affine.slope[family.support()[k]] = family.slope(cut, k);
          family_in(node, f).push_back(to_saved(graph, t, level_of(f), affine));
        }
      }
    }
  }
  return futures;
}

std::vector<std::vector<Arrivals>> arrivals_of(const PolicyGraph& graph, const Policy& policy) {
  std::vector<std::vector<Arrivals>> arrivals(graph.subproblems.size());
  for (int t = 0; t < count(arrivals); ++t) {
    for (const CutPool& pool : policy.pools[t]) {
      Arrivals& node = arrivals[t].emplace_back();
      node.blocks.resize(graph.blocks);
      for (int f = 0; f < count(pool.families); ++f) family_in(node, f) = pool.families[f].arrivals();
    }
  }
  return arrivals;
}

void load_cuts(const PolicyGraph& graph, const std::vector<SavedValueFunction>& futures, Policy& policy) {
  const auto forgotten = std::make_shared<const Certificate>();
  for (int t = 0; t < count(futures); ++t) {
    for (int node = 0; node < count(futures[t].nodes); ++node) {
      CutPool& pool = policy.pools[t][node];
      const std::optional<double>& limit = futures[t].cost_limit;
      pool.families[cost_level].set_floor(limit ? *limit / graph.units.cost : -infinity);
      for (int f = 0; f < count(pool.families); ++f) {
        for (const SavedCut& cut : family_in(futures[t].nodes[node], f)) {
          pool.families[f].add(to_scaled(graph, t, level_of(f), cut));
        }
      }
      pool.reasons.assign(pool.families[law_level].size(), forgotten);
    }
  }
}

bool has_same_blocks(const PolicyGraph& graph, const SavedPolicy& saved) {
  if (graph.blocks != saved.blocks) return false;
  for (int t = 0; t < count(saved.futures); ++t) {
    for (const NodeCuts& node : saved.futures[t].nodes) {
      for (int block = 0; block < graph.blocks; ++block) {
        for (const SavedCut& cut : node.blocks[block]) {
          for (int k = 0; k < count(cut.slopes); ++k) {
            if (cut.slopes[k] != 0 && graph.subproblems[t].block_of_incoming[k] != block) return false;
          }
        }
      }
    }
  }
  return true;
}

}  // namespace pfsddp::engine
