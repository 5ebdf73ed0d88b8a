// Depth-first branch and bound on a loaded program. Most searches of a stage end within a few dozen nodes,
// which warm starts solve in less time than Cbc takes to set up. Every node's LP is checked, so its bounds
// are too.
#pragma once

#include "lp/branch_and_cut.hpp"

namespace pfsddp::lp {

// `solve` solves the program as it then stands in `solver`. Status::infeasible means that the search was
// complete, as does an optimum whose bound meets its objective. `hint` is empty, or holds whole values to try
// first.
SearchResult short_search(Solver& solver, std::span<const IntegerColumn> integers,
                          const std::function<Status()>& solve, std::span<const double> hint, int most_nodes);

// Solves with the integers fixed at these values, and gives the columns their bounds back.
Status solve_at(Solver& solver, std::span<const IntegerColumn> integers, std::span<const double> values,
                const std::function<Status()>& solve);

}  // namespace pfsddp::lp
