// Whether a model's very large limits bind, or merely stand for "no limit".
#pragma once

#include <optional>
#include <vector>

#include "lp/scaling.hpp"
#include "problem/problem.hpp"

namespace pfsddp::engine {

// The sizes to which the cost drives the entities, as far as two deterministic paths show: those of every
// stage's first outcome, and of its last. Each is one LP, in which no bound forces anything away from zero.
// None if the solver fails, or the cost drives something without limit.
std::optional<std::vector<lp::Magnitudes::Bound>> sizes_that_cost_reaches(const Problem& problem);

}  // namespace pfsddp::engine
