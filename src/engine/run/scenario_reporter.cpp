#include "engine/run/scenario_reporter.hpp"

#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {

ScenarioReporter::ScenarioReporter(const Problem& problem, TreeDuals tree_duals, ScenarioSink sink,
                                   int planned)
    : problem_(problem), tree_duals_(std::move(tree_duals)), sink_(std::move(sink)), planned_(planned) {
  if (!tree_duals_.empty()) statistics_ = empty_statistics(problem);
}

void ScenarioReporter::emit(const Layers& layers, const ScenarioNode& leaf, double probability) {
  ScenarioRecord scenario = scenario_at(problem_, layers, leaf);
  scenario.index = emitted_++;
  scenario.probability = probability;
  sink_(scenario);
}

void ScenarioReporter::add(Layers& layers) {
  if (!tree_duals_.empty()) {
    replace_duals(tree_duals_, layers);
    add_duals(layers, statistics_);
    for (const ScenarioNode& leaf : layers.back()) weight_ += leaf.weight;
  }
  if (!sink_) return;
  // Sampled paths go out in their own order, although several may share a leaf.
  std::vector<const ScenarioNode*> leaf_of(layers.front().front().paths.size());
  for (const ScenarioNode& leaf : layers.back()) {
    if (leaf.paths.empty()) emit(layers, leaf, leaf.weight);
    for (const int path : leaf.paths) leaf_of[path] = &leaf;
  }
  for (const ScenarioNode* leaf : leaf_of) emit(layers, *leaf, 1.0 / planned_);
}

void ScenarioReporter::finish(Evaluation& evaluation) && {
  normalize(statistics_, weight_);
  for (int t = 0; t < count(statistics_); ++t) {
    evaluation.stages[t].duals = std::move(statistics_[t].duals);
    evaluation.stages[t].state_values = std::move(statistics_[t].state_values);
    evaluation.stages[t].changes = std::move(statistics_[t].changes);
  }
}

}  // namespace pfsddp::engine
