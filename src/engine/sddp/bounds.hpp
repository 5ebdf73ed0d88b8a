// What the cuts prove about the whole problem.
#pragma once

#include <optional>
#include <vector>

#include "engine/sddp/backward_pass.hpp"

namespace pfsddp::engine {

// In the user's units.
struct Violation {
  double worst = 0;
  double expected = 0;
};

// Solves the first subproblem for every outcome, which gives the root pool its cuts.
void update_bounds(Workspace& workspace, Lessons& lessons);

// While the worst violation may be zero, so may the expected one, and its step is left out.
void add_expected_level_if_needed(Workspace& workspace);

// The initial state, with the least worst-path violation proven so far as its budget.
TrialPoint start_of(const Workspace& workspace);

// No policy violates less. `expected` holds among the policies whose worst path meets `worst`.
Violation violation_bounds(const Workspace& workspace);

// No policy that keeps within `violation` has a better cost. Element k rests on the root's first k cost cuts.
std::vector<std::optional<double>> cost_bounds_at(const Workspace& workspace, const Violation& violation);

// Fills in the result's bounds.
void state_bounds(const Workspace& workspace, Result& result);

}  // namespace pfsddp::engine
