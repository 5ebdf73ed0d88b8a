// An acceleration: forward paths that lean toward the outcomes that cost or violate most.
//
// On a large tree, most of the expected cost and nearly all of the error in the cuts may lie on a tenth of
// the paths. A trial point needs no particular probability, so training may go there more often. Evaluations
// never do.
#pragma once

#include <span>
#include <vector>

#include "engine/stage/stage_result.hpp"

namespace pfsddp::engine {

class Tilting {
 public:
  explicit Tilting(const PolicyGraph& graph);

  // Takes in the solves of `outcomes` at one trial point of subproblem `t`.
  void note(int t, std::span<const Realization> outcomes, std::span<const StageResult> results);

  // The node's distribution, with each probability multiplied by exp(k x the outcome's severity). The factor
  // k is such that a whole path's severity rises by about `shift` standard deviations.
  [[nodiscard]] std::vector<Realization> tilted(GraphNode node, double shift) const;

 private:
  const PolicyGraph& graph_;
  int random_subproblems_ = 0;
  // By subproblem, then outcome: a running mean of how far its values lay above those of the other outcomes,
  // in standard deviations.
  std::vector<std::vector<double>> severities_;
};

}  // namespace pfsddp::engine
