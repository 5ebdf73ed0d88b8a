#include "engine/policy/saving.hpp"

#include <cassert>
#include <cmath>

namespace pfsddp::engine {
namespace {

double state_unit(const PolicyGraph& graph, int t, int state) {
  return graph.units.column[graph.subproblems[t].first_stage()][ColumnIndex(state)];
}

}  // namespace

// Adding 0 turns -0 into 0.
SavedCut to_saved(const PolicyGraph& graph, int t, Level level, const Affine& cut) {
  const double unit = graph.objectives[level].unit;
  SavedCut saved{cut.intercept * unit + 0, {}, {}};
  for (const Level budget : graph.objectives.budgets())
    saved.budget_slopes.push_back(cut.slope[budget] * (unit / graph.objectives[budget].unit) + 0);
  for (int k = 0; k < graph.subproblems[t].incoming; ++k) {
    saved.slopes.push_back(cut.slope[first_state_coordinate(graph) + k] * unit / state_unit(graph, t, k) + 0);
  }
  return saved;
}

Affine to_scaled(const PolicyGraph& graph, int t, Level level, const SavedCut& cut) {
  const double unit = graph.objectives[level].unit;
  Affine scaled{cut.intercept / unit, std::vector<double>(first_state_coordinate(graph))};
  for (const Level budget : graph.objectives.budgets())
    scaled.slope[budget] = cut.budget_slopes[budget - 1] / (unit / graph.objectives[budget].unit);
  for (int k = 0; k < count(cut.slopes); ++k)
    scaled.slope.push_back(cut.slopes[k] * state_unit(graph, t, k) / unit);
  return scaled;
}

std::vector<SavedValueFunction> save_cuts(const PolicyGraph& graph, const Policy& policy) {
  std::vector<SavedValueFunction> all;
  const auto blocks = block_fingerprints(*graph.problem, graph.block_map);
  for (int t = 0; t < count(graph.subproblems); ++t) {
    SavedValueFunction& saved = all.emplace_back(graph.subproblems[t].first_stage());
    if (!graph.subproblems[t].block_violations.empty()) saved.block_fingerprints = blocks[saved.stage];
    const double floor = policy.at({t, 0}).pools[graph.objectives.cost()].floor();
    if (std::isfinite(floor)) saved.cost_limit = floor * graph.units.cost + 0;
    for (const ValueFunction& function : policy.value_functions[t]) {
      NodeCuts& node = saved.nodes.emplace_back();
      node.tiers.resize(graph.objectives.tiers());
      node.blocks.resize(graph.blocks);
      const auto families = families_of(node);  // They are in the order of the coordinates.
      for (int coordinate = 0; coordinate < count(function.pools); ++coordinate) {
        const CutPool& pool = function.pools[coordinate];
        for (int cut = 0; cut < pool.size(); ++cut) {
          Affine affine{pool.intercept(cut),
                        std::vector<double>(first_state_coordinate(graph) + graph.subproblems[t].incoming)};
          for (int k = 0; k < count(pool.support()); ++k)
            affine.slope[pool.support()[k]] = pool.slope(cut, k);
          families[coordinate]->push_back(to_saved(graph, t, level_of(graph, coordinate), affine));
        }
      }
    }
  }
  return all;
}

std::vector<std::vector<Arrivals>> arrivals_of(const PolicyGraph& graph, const Policy& policy) {
  std::vector<std::vector<Arrivals>> arrivals(graph.subproblems.size());
  for (int t = 0; t < count(arrivals); ++t) {
    for (const ValueFunction& function : policy.value_functions[t]) {
      Arrivals& node = arrivals[t].emplace_back();
      for (const CutPool& pool : function.pools) node.push_back(pool.arrivals());
    }
  }
  return arrivals;
}

void load_cuts(const PolicyGraph& graph, const std::vector<SavedValueFunction>& saved, Policy& policy) {
  assert(saved.size() == graph.subproblems.size());
  const auto unknown = std::make_shared<const Certificate>();  // A file does not hold them.
  for (int t = 0; t < count(saved); ++t) {
    const std::optional<double>& limit = saved[t].cost_limit;
    set_cost_floor(graph, t, limit ? *limit / graph.units.cost : -infinity, policy);
    for (int markov = 0; markov < count(saved[t].nodes); ++markov) {
      ValueFunction& function = policy.at({t, markov});
      const auto families = families_of(saved[t].nodes[markov]);
      for (int coordinate = 0; coordinate < count(function.pools); ++coordinate) {
        for (const SavedCut& cut : *families[coordinate])
          function.pools[coordinate].add(to_scaled(graph, t, level_of(graph, coordinate), cut));
      }
      function.certificates.assign(function.pools[Objectives::constraints].size(), unknown);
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
