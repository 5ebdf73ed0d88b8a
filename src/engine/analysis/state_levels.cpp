#include "engine/analysis/state_levels.hpp"

#include <algorithm>
#include <cmath>

#include "lp/scaling.hpp"
#include "problem/domains.hpp"

namespace pfsddp::engine {
namespace {

struct Extent {
  double low = infinity;
  double high = -infinity;

  void take_in(double from, double to) { *this = {std::min(low, from), std::max(high, to)}; }
};

// A bound counts as far at this many times the size of the visited values.
constexpr double far_bound = 1e3;

Extent span_of(Extent bounds, const Extent& visited) {
  const double size = std::max(-visited.low, visited.high);
  const double reach = size > 0 ? far_bound * size : lp::far_quantity;
  const double width = visited.high - visited.low;
  const double margin = width > 0 ? width / 4 : std::max(size / 2, 1.0);
  if (!(std::abs(bounds.low) <= reach)) bounds.low = visited.low - margin;
  if (!(std::abs(bounds.high) <= reach)) bounds.high = visited.high + margin;
  bounds.take_in(visited.low, visited.high);
  return bounds.low < bounds.high ? bounds : Extent{bounds.low - margin, bounds.high + margin};
}

}  // namespace

std::set<EntityIndex> whole_states(const Problem& problem) {
  std::set<EntityIndex> whole;
  if (!has_integers(problem)) return whole;
  const std::vector<std::vector<Domain>> domains = state_domains(problem);
  for (int t = 0; t < count(domains); ++t) {
    for (int k = 0; k < count(domains[t]); ++k) {
      if (domains[t][k].whole && !domains[t][k].is_fixed())
        whole.insert(problem.stages[t].columns[ColumnIndex(k)]);
    }
  }
  return whole;
}

std::map<EntityIndex, std::vector<double>> state_levels(const Problem& problem, const Evaluation& evaluation,
                                                        int levels) {
  std::map<EntityIndex, Extent> bounds;
  std::map<EntityIndex, Extent> visited;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    for (ColumnIndex k; k.value < stage.incoming; ++k)
      visited[stage.columns[k]].take_in(evaluation.stages[t].columns[k].min,
                                        evaluation.stages[t].columns[k].max);
    const auto passed_on = outgoing_bounds(stage);
    for (int k = 0; k < count(passed_on); ++k)
      bounds[outgoing_entity(problem, t, k)].take_in(passed_on[k].first, passed_on[k].second);
  }
  std::map<EntityIndex, std::vector<double>> all;
  for (const auto& [state, seen] : visited) {
    const auto [low, high] = span_of(bounds[state], seen);
    for (int k = 0; k < levels; ++k)
      all[state].push_back(k + 1 < levels ? low + (high - low) * k / (levels - 1) : high);
  }
  for (const EntityIndex state : whole_states(problem)) {
    std::vector<double>& own = all.at(state);
    for (double& level : own) level = std::round(level) + 0;
    own.erase(std::ranges::unique(own).begin(), own.end());
  }
  return all;
}

}  // namespace pfsddp::engine
