// The problem of violation alone.
#pragma once

#include "problem/problem.hpp"

namespace pfsddp {

// Every cost is 0 in every outcome, and no stage has a risk measure. The feasible policies and the least
// violation are those of `problem`, even if its cost is unbounded.
Problem without_cost(Problem problem);

}  // namespace pfsddp
