// The whole scenario tree as one LP, solved level by level.
#pragma once

#include "engine/solve.hpp"

namespace pfsddp::engine {

// Fills in all of the result but its seconds. Stop::unbounded comes without a conflict.
Result solve_extensive(const Problem& problem, const Settings& settings, const Observer& observer);

}  // namespace pfsddp::engine
