#include "engine/passes/trails.hpp"

#include <algorithm>

namespace pfsddp::engine {
namespace {

std::shared_ptr<const Trail> trail_of(const Chain& chain, const std::vector<const Visit*>& path) {
  auto trail = std::make_shared<Trail>();
  for (int t = 0; t < count(chain.subproblems); ++t) {
    const Visit& visit = *path[t + 1];
    trail->outcomes.insert(trail->outcomes.end(), chain.subproblems[t].parts.size(), visit.outcome);
    trail->incoming.push_back(unscaled_state(chain, t, path[t]->next.state));
    trail->incoming.insert(trail->incoming.end(), visit.inner_states.begin(), visit.inner_states.end());
    trail->misses.insert(trail->misses.end(), visit.misses.begin(), visit.misses.end());
  }
  trail->incoming.front() = chain.problem->initial_state;  // The single LP's visits hold no position.
  return trail;
}

}  // namespace

ScenarioRecord scenario_at(const Layers& layers, const Visit& leaf) {
  ScenarioRecord scenario;
  const Visit* visit = &leaf;
  for (int layer = count(layers) - 1; layer > 0; visit = &layers[--layer][visit->parent]) {
    scenario.cost += visit->cost;
    scenario.violation += visit->violation;
    scenario.broke_laws = scenario.broke_laws || visit->broke_laws;
    for (int p = count(visit->records) - 1; p >= 0; --p) scenario.stages.push_back(&visit->records[p]);
  }
  std::ranges::reverse(scenario.stages);
  return scenario;
}

std::vector<Miss> misses_in(const Subproblem& subproblem, std::span<const double> primal) {
  std::vector<Miss> misses;
  for (int k = 0; k < count(subproblem.slacks); ++k) {
    const double slack = primal[subproblem.slacks[k]];
    if (slack > least_miss) misses.emplace_back(subproblem.unit_misses[k]).amount *= slack;
  }
  return misses;
}

std::vector<std::vector<double>> inner_states_in(const Chain& chain, const Subproblem& subproblem,
                                                 std::span<const double> primal) {
  std::vector<std::vector<double>> states;
  for (const Part& part : std::span(subproblem.parts).subspan(1)) {
    std::vector<double>& state = states.emplace_back();
    for (ColumnIndex j; j.value < chain.problem->stages[part.stage].incoming; ++j)
      state.push_back(primal[part.column[j]] * chain.units.column[part.stage][j]);
  }
  return states;
}

std::vector<double> unscaled_state(const Chain& chain, int t, std::span<const double> state) {
  const auto& units = chain.units.column[chain.subproblems[t].parts.front().stage];
  std::vector<double> unscaled(state.size());
  std::transform(state.begin(), state.end(), units.begin(), unscaled.begin(), std::multiplies{});
  return unscaled;
}

void add_witnesses(const Chain& chain, const Layers& layers, Witnesses& witnesses) {
  if (layers.size() <= chain.subproblems.size()) return;
  std::vector<const Visit*> path(layers.size());
  for (const Visit& leaf : layers.back()) {
    path.back() = &leaf;
    for (int t = count(path) - 1; t > 0; --t) path[t - 1] = &layers[t - 1][path[t]->parent];
    if (std::ranges::any_of(path, &Visit::broke_laws)) continue;
    std::map<EntityIndex, double> totals;
    for (const Visit* visit : path) {
      for (const Miss& miss : visit->misses)
        totals[chain.problem->stages[miss.stage].rows[miss.row]] += miss.amount;
    }
    std::shared_ptr<const Trail> trail;
    for (const auto& [entity, total] : totals) {
      Witness& witness = witnesses[entity];
      if (total <= witness.total * (1 + 1e-9)) continue;
      if (!trail) trail = trail_of(chain, path);
      witness = {trail, total};
    }
  }
}

}  // namespace pfsddp::engine
