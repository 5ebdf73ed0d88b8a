// The proof that a claimed optimum is one, from the program's own numbers.
#pragma once

#include <vector>

#include "lp/program.hpp"

namespace pfsddp::lp {

class Checker {
 public:
  // Given solution.primal and solution.dual, fills in the rest of `solution`, and says whether the primal is
  // feasible, the dual is feasible and their objectives meet: each to `tolerance`, plus what rounding
  // explains in sums of that size.
  bool certify(const Program& program, double tolerance, Solution& solution);

 private:
  std::vector<double> column_size_{};  // Per column, the sum of the sizes of its reduced cost's terms.
};

// Whether the cost falls along `ray`, and no bound stops that. With a feasible point, it proves the program
// unbounded.
bool is_unbounded_ray(const Program& program, std::span<const double> ray);

// The dual objective, less the share of the columns before `first_column`, as a sum of multiplier x bound.
// Unlike Solution::bound, it does not go through the primal solution, and so stays accurate where that is
// huge.
double dual_objective(const Program& program, const Solution& solution, int first_column);

}  // namespace pfsddp::lp
