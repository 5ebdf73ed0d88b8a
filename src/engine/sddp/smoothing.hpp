// An acceleration: better trial points for a deterministic problem with many states.
//
// Forward passes swing from one side of the optimum to the other, and their running mean lies far closer to
// it. So each backward pass cuts at both, in parallel.
#pragma once

#include <vector>

#include "engine/sddp/scenario_tree.hpp"

namespace pfsddp::engine {

class Smoothing {
 public:
  explicit Smoothing(const PolicyGraph& graph) : graph_(graph) {}

  [[nodiscard]] bool has_begun() const { return !means_.empty(); }

  // In place of a first forward pass, which knows no future and so ends at an extreme. Every subproblem gets
  // the initial state as its trial point, and the point halfway from there to the upper bounds as its mean.
  void add_opening_points(TrialPoints& points);

  // Moves each subproblem's mean toward its first trial point, and makes it a trial point too.
  void add_running_means(TrialPoints& points);

 private:
  const PolicyGraph& graph_;
  std::vector<std::vector<double>> means_;  // By subproblem.
};

}  // namespace pfsddp::engine
