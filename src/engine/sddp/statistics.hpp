// The statistics of the stages' decisions over the scenarios.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "engine/graph/record.hpp"
#include "engine/sddp/scenario_tree.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

// By stage. Until `normalize`, each mean and probability is a sum of weight x value.
using Statistics = std::vector<StageStatistics>;

// With an entry for each stage, or for each of that many steps.
Statistics empty_statistics(const Problem& problem, std::optional<int> steps = {});
void merge(const Statistics& more, Statistics& statistics);
void normalize(Statistics& statistics, double total_weight);

// Adds only the duals, state values and changes, from the records of all nodes.
void add_duals(const Layers& layers, Statistics& statistics);

// When a subproblem is solved.
struct Visit {
  int earlier_steps = 0;  // Those of the turns of a cycle that are complete.
  double weight = 1;      // What its turn counts.
  bool by_step = false;   // The statistics have an entry for each step. Else all turns of a stage share one.
};

// The statistics of some nodes that solve one subproblem.
class Accumulator {
 public:
  // Of joined stages, it takes only those among the first `steps`.
  Accumulator(const PolicyGraph& graph, int t, bool keep_records = false,
              int steps = std::numeric_limits<int>::max(), Visit visit = {});

  // Also sets the node's cost and violation,
  // which are computed from the problem's own numbers and not taken from the LP.
  void add(const SubproblemSolution& solution, ScenarioNode& node);

  void add_to(Statistics& statistics) const;

 private:
  const PolicyGraph& graph_;
  const Subproblem& subproblem_;
  bool keep_records_;
  Visit visit_;

  Statistics parts_;
};

}  // namespace pfsddp::engine
