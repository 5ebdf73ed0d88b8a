// The warm simplex for a program of hundreds or thousands of rows. It keeps sparse factors of the basis, its
// steepest-edge weights and one fixed perturbation of the costs. A pivot takes time in proportion to the few
// numbers that it changes, and not to the program's size.
#pragma once

#include <functional>
#include <vector>

#include "lp/basis.hpp"
#include "lp/basis_factors.hpp"
#include "lp/program.hpp"
#include "lp/warm_simplex.hpp"

namespace pfsddp::lp {

class SparseSimplex final : public WarmSimplex {
 public:
  // A round figure, above the size of joined stages. Larger programs have not been measured, and are left to
  // Clp.
  static constexpr int most_rows = 20'000;

  // `stop` is polled at each factorization.
  SparseSimplex(const Program& program, Basis basis, std::function<bool()> stop);

  void note_new_costs() override {}  // Each run prices afresh.
  void note_new_coefficients() override { matrix_stale_ = true; }
  void note_new_row() override;
  void note_removal_of(int row) override;
  void refresh() override { factors_stale_ = true; }
  bool run(double tolerance, Solution& solution) override;
  [[nodiscard]] BasisStatus basis_status(int variable) const override { return status_[variable]; }

 private:
  class Run;
  struct Basic;
  struct Candidate;
  struct WorkingSpace;

  const Program& program_;
  std::function<bool()> stop_;
  bool matrix_stale_ = true;
  bool factors_stale_ = true;
  Basis status_;
  std::vector<double> weights_;  // By variable, for a basic one: the squared norm of its row of the inverse.
  SparseVectors columns_;
  BasisFactors factors_;
};

}  // namespace pfsddp::lp
