// What every pass works on.
#pragma once

#include <functional>
#include <optional>

#include "engine/extensive/tree_duals.hpp"
#include "engine/parallel/solver_pool.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

class Tracer;

struct Workspace {
  const PolicyGraph& graph;
  Policy& policy;
  SolverPool& lanes;
  std::function<bool()> must_stop{};  // Polled between subproblems.
  bool by_tours = true;               // The order in which the backward pass solves outcomes.
  int iteration = 0;                  // The one under way.
  Tracer* tracer = nullptr;
  bool keep_records = false;
  TreeDuals tree_duals{};  // If any, they replace the stage LPs' own.
  // In a simulation: the lanes of a lenient chain, to decide where no decision obeys the laws.
  std::function<SolverPool&()> lenient_lanes{};

  std::optional<Conflict> infeasibility{};  // Set once the laws are proven impossible.
  std::optional<Conflict> last_failure{};   // Where the LP solver last gave up.

  std::optional<Conflict> endless_gain{};  // A stage that is unbounded whatever its future.

  void note_endless_gain(const StageResult& result) {
    if (!result.artificially_bounded || result.members.empty() || endless_gain) return;
    endless_gain = {result.members.front().stage, result.members.front().outcome, result.members};
  }
  void note_failure(int t, int outcome) {
    last_failure = {graph.subproblems[t].parts.front().stage, outcome};
  }
};

}  // namespace pfsddp::engine
