// A program loaded in Clp, with workarounds for the cases in which Clp aborts or keeps stale data.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "lp/basis.hpp"
#include "lp/program.hpp"

class ClpSimplex;

namespace pfsddp::lp {

struct ClpRun {
  bool primal = false;
  bool keep_factorization = true;
  bool scale = false;  // By Clp's own scaling.
  double tolerance = 0;
};

class ClpCopy {
 public:
  // An empty basis means that of all slacks. `stop` is polled at each pivot.
  ClpCopy(const Program& program, const Basis& basis, const std::function<bool()>& stop);
  ClpCopy(const ClpCopy&) = delete;
  ClpCopy& operator=(const ClpCopy&) = delete;
  ~ClpCopy();

  // Not for a coefficient: Clp's modifyCoefficient leaves its factorization and its row copy stale.
  void apply(const Edit& edit);
  void remove_rows(const std::vector<int>& rows);

  // First takes the rows that `program` has gained. Status::optimal means only that `solution` has a primal
  // and a dual to check.
  Status run(const Program& program, const ClpRun& how, Solution& solution);

  // After the primal simplex has found the program unbounded: its ray, if it kept one.
  [[nodiscard]] std::vector<double> unbounded_ray() const;

  // Of a column, or of row `variable - columns`. A row not yet taken is basic.
  [[nodiscard]] BasisStatus basis_status(int variable) const;

 private:
  [[nodiscard]] int columns() const;
  [[nodiscard]] int rows() const;

  std::unique_ptr<ClpSimplex> clp_;
};

}  // namespace pfsddp::lp
