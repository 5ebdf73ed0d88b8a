// The variables of a warm simplex during one run: the program's columns, and then its rows' activities.
#pragma once

#include <span>
#include <vector>

#include "lp/basis.hpp"
#include "lp/program.hpp"

namespace pfsddp::lp {

struct SimplexVariables {
  std::vector<double> lower, upper;
  std::vector<double> value;
  // How far a nonbasic variable can move up, and down. Both are 0 for a basic one.
  std::vector<double> rise, fall;

  void load_bounds(const Program& program);
  // For the rows that the program has gained since. Their activities are basic.
  void add_new_rows(const Program& program);

  // Makes the basis dual feasible, by putting each nonbasic variable at the bound that the sign of its
  // reduced cost requires. Where that bound is infinite, the reduced cost is shifted instead, to the
  // variable's entry of `margins` on the right side, or to 0 if there are none. Returns whether any was. The
  // values of basic variables become 0.
  bool place_nonbasics(Basis& basis, std::span<double> reduced_cost, std::span<const double> margins,
                       double tolerance);

  // A variable that becomes basic keeps its value.
  void set_status(Basis& basis, int j, BasisStatus status) {
    basis[j] = status;
    const double range = upper[j] - lower[j];
    rise[j] = status == BasisStatus::at_lower || status == BasisStatus::at_zero ? range : 0;
    fall[j] = status == BasisStatus::at_upper || status == BasisStatus::at_zero ? range : 0;
    if (status == BasisStatus::basic) return;
    value[j] = status == BasisStatus::at_lower ? lower[j] : status == BasisStatus::at_upper ? upper[j] : 0;
  }

  // Moves a nonbasic variable to its other bound, and returns the change in its value.
  double flip(Basis& basis, int j) {
    const double before = value[j];
    set_status(basis, j, basis[j] == BasisStatus::at_lower ? BasisStatus::at_upper : BasisStatus::at_lower);
    return value[j] - before;
  }

  // The variable whose move lowers the cost fastest. -1 if none does so by more than `tolerance`.
  [[nodiscard]] int most_improving(std::span<const double> reduced_cost, double tolerance) const;
};

}  // namespace pfsddp::lp
