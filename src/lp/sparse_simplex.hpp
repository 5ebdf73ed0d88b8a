// The warm simplex for a program of hundreds or thousands of rows. It keeps sparse factors of the basis, and
// its steepest-edge weights. Most pivots take time in proportion to the few numbers that they change, and not
// to the program's size. Rows that are added during a run extend the factors, and the run goes on.
#pragma once

#include <vector>

#include "lp/basis.hpp"
#include "lp/basis_factors.hpp"
#include "lp/program.hpp"
#include "lp/solver_options.hpp"
#include "lp/warm_simplex.hpp"

namespace pfsddp::lp {

class SparseSimplex final : public WarmSimplex {
 public:
  // A round figure, above the size of joined stages. Larger programs have not been measured, and are left to
  // Clp.
  static constexpr int most_rows = 20'000;

  // The program and the options must outlive it.
  SparseSimplex(const Program& program, Basis basis, const SolverOptions& options);

  void note_new_costs() override {}  // Each run prices afresh.
  void note_new_coefficients() override { matrix_stale_ = factors_stale_ = true; }
  void note_new_row() override;
  void note_removal_of(int row) override;
  void refresh() override { factors_stale_ = true; }
  bool run(double tolerance, const Separation& separate, Solution& solution) override;
  [[nodiscard]] BasisStatus basis_status(int variable) const override { return status_[variable]; }

 private:
  class Run;
  struct Basic;
  struct WorkingSpace;

  const Program& program_;
  const SolverOptions& options_;
  bool matrix_stale_ = true;
  bool factors_stale_ = true;
  Basis status_;
  std::vector<double> weights_;  // By variable, for a basic one: the squared norm of its row of the inverse.
  SparseVectors columns_;
  BasisFactors factors_;
};

}  // namespace pfsddp::lp
