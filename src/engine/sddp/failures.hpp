// What can keep a pass from its result.
#pragma once

#include <optional>

#include "engine/stage/stage_result.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

struct Failures {
  std::optional<Conflict> infeasibility{};  // The proof that the constraints cannot hold.
  std::optional<Conflict> solver{};         // Where the LP solver last gave up.
  std::optional<Conflict> unbounded_ray{};  // The first stage found to be unbounded whatever its future.
  // The last stage that had no whole decision, at a state that no cut excludes.
  std::optional<Conflict> dead_end{};
  bool runaway = false;  // A state of a cycle grew too large for its path to be followed.

  void note_solver_failure(const Subproblem& subproblem, int outcome) {
    solver = {subproblem.first_stage(), outcome};
  }

  void note_any_ray(const StageResult& result) {
    if (!result.artificially_bounded || result.members.empty() || unbounded_ray) return;
    unbounded_ray = {result.members.front().stage, result.members.front().outcome, result.members};
  }

  void add(const Failures& later) {
    if (later.infeasibility) infeasibility = later.infeasibility;
    if (later.dead_end) dead_end = later.dead_end;
    runaway = runaway || later.runaway;
    if (later.solver) solver = later.solver;
    if (!unbounded_ray) unbounded_ray = later.unbounded_ray;
  }
};

}  // namespace pfsddp::engine
