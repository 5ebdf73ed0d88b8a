// A simplex method that stays set up between solves of one program, and goes on from its last basis.
//
// A stage's LP is solved thousands of times, each after a change of bounds, and Clp sets itself up again for
// every one. A warm simplex proves nothing: its answer is checked like Clp's, and at any trouble it gives up
// and Clp takes over.
#pragma once

#include "lp/basis.hpp"
#include "lp/program.hpp"

namespace pfsddp::lp {

class WarmSimplex {
 public:
  WarmSimplex() = default;
  WarmSimplex(const WarmSimplex&) = delete;
  WarmSimplex& operator=(const WarmSimplex&) = delete;
  virtual ~WarmSimplex() = default;

  // It reads the program's bounds at each run, and must be told of any other change.
  virtual void note_new_costs() = 0;
  virtual void note_new_coefficients() = 0;
  virtual void note_new_row() = 0;            // After it is added.
  virtual void note_removal_of(int row) = 0;  // Before it is removed; the last first.
  // Makes the next run invert the basis afresh, which clears accumulated rounding error.
  virtual void refresh() = 0;

  // Whether `solution` has a primal and a dual to check. If so, `separate` found no row to add to it.
  virtual bool run(double tolerance, const Separation& separate, Solution& solution) = 0;

  [[nodiscard]] virtual BasisStatus basis_status(int variable) const = 0;
  [[nodiscard]] Basis basis_of(const Program& program) const {
    Basis basis(program.columns() + program.rows());
    for (int j = 0; j < count(basis); ++j) basis[j] = basis_status(j);
    return basis;
  }
};

}  // namespace pfsddp::lp
