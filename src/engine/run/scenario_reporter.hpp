// Hands the scenarios of an evaluation to a caller, with the extensive form's duals where there are any.
#pragma once

#include "engine/extensive/tree_duals.hpp"
#include "engine/sddp/statistics.hpp"
#include "engine/types/observer.hpp"

namespace pfsddp::engine {

class ScenarioReporter {
 public:
  // `tree_duals` and `sink` may each be empty. `planned` is the number of paths, if they are a sample.
  ScenarioReporter(const Problem& problem, TreeDuals tree_duals, ScenarioSink sink, int planned = 0);

  [[nodiscard]] bool needs_scenarios() const { return sink_ || !tree_duals_.empty(); }

  // The whole tree, or the next batch of paths, with the records of its nodes.
  void add(Layers& layers);

  // Replaces the statistics of its duals, if those came from the extensive form.
  void finish(Evaluation& evaluation) &&;

 private:
  void emit(const Layers& layers, const ScenarioNode& leaf, double probability);

  const Problem& problem_;
  TreeDuals tree_duals_;
  ScenarioSink sink_;
  int planned_;
  int emitted_ = 0;
  Statistics statistics_;  // Of the duals alone.
  double weight_ = 0;
};

}  // namespace pfsddp::engine
