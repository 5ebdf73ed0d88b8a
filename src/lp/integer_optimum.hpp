// The checked optimum of a loaded program, some of whose columns must be whole.
#pragma once

#include "lp/branch_and_cut.hpp"

namespace pfsddp::lp {

struct IntegerOptions {
  int short_nodes = 0;             // See short_search.hpp.
  std::span<const double> hint{};  // Likewise.
  SearchOptions search{};          // For Cbc.
};

// `solve` solves the program as it then stands in `solver`, and may add rows that it had left out.
//
// What a short search does not settle goes to Cbc. Its integers are then fixed, and the LP that remains is
// solved and checked like any other. A choice that fails there, or a claim that there is none, is searched
// again with more caution.
//
// After Status::optimal the solver holds that LP's solution, and the result has its objective. The columns'
// bounds are as they were. Status::unbounded speaks of the relaxation.
SearchResult integer_optimum(Solver& solver, std::span<const IntegerColumn> integers,
                             const std::function<Status()>& solve, IntegerOptions options);

}  // namespace pfsddp::lp
