// The statistics of the stages' decisions over the scenarios.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "engine/graph/record.hpp"
#include "engine/sddp/scenario_tree.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// By stage. Until `normalize`, each mean and probability is a sum of weight x value.
using Statistics = std::vector<StageStatistics>;

Statistics empty_statistics(const Problem& problem);
void merge(const Statistics& more, Statistics& statistics);
void normalize(Statistics& statistics, double total_weight);

// Adds only the duals, state values and changes, from the records of all nodes.
void add_duals(const Layers& layers, Statistics& statistics);

// The statistics of some nodes that solve one subproblem.
class Accumulator {
 public:
  // Of joined stages, it takes only those among the problem's first `stages`.
  Accumulator(const PolicyGraph& graph, int t, bool keep_records = false,
              int stages = std::numeric_limits<int>::max());

  // Also sets the node's cost and violation,
  // which are computed from the problem's own numbers and not taken from the LP.
  void add(const SubproblemSolution& solution, ScenarioNode& node);

  void add_to(Statistics& statistics) const;

 private:
  const PolicyGraph& graph_;
  const Subproblem& subproblem_;
  bool keep_records_;

  Statistics parts_;
};

}  // namespace pfsddp::engine
