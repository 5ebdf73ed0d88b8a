// The warm simplex for a small program. Its next optimum is usually two or three pivots away, so this keeps
// the basis inverse in full and does just those pivots.
#pragma once

#include <span>
#include <vector>

#include "lp/basis.hpp"
#include "lp/inverse.hpp"
#include "lp/program.hpp"
#include "lp/simplex_variables.hpp"
#include "lp/sparse_vectors.hpp"
#include "lp/warm_simplex.hpp"

namespace pfsddp::lp {

class SmallSimplex final : public WarmSimplex {
 public:
  // A round figure. A pivot on the dense inverse takes rows^2 operations, so sparse factors win on
  // larger programs.
  static constexpr int most_rows = 96;

  SmallSimplex(const Program& program, Basis basis);

  void note_new_costs() override { prices_stale_ = true; }
  void note_new_coefficients() override { inverse_stale_ = columns_stale_ = true; }
  void note_new_row() override;
  void note_removal_of(int row) override;
  void refresh() override { inverse_stale_ = true; }
  bool run(double tolerance, const Separation& separate, Solution& solution) override;
  [[nodiscard]] BasisStatus basis_status(int variable) const override { return basis_status_[variable]; }

 private:
  [[nodiscard]] int columns() const { return program_.columns(); }
  [[nodiscard]] int variables() const { return count(basis_status_); }

  void index_columns();
  void load_column(int variable);
  void load_row(int place);
  void exchange(int place, int entering, BasisStatus leaving_status);
  void invert();
  void price();

  void settle_basics();
  void subtract_solved_residual();
  void flip(std::span<const int> nonbasics);

  [[nodiscard]] int most_infeasible_place() const;

  void step(int place, int entering, double move, BasisStatus leaving_status);
  bool run_dual();
  bool run_primal();
  void begin();
  bool optimise();

  const Program& program_;
  double tolerance_ = 0;
  int pivots_ = 0;
  int most_pivots_ = 0;
  int pivots_since_inversion_ = 0;
  bool columns_stale_ = true;
  bool inverse_stale_ = true;
  bool prices_stale_ = true;

  Basis basis_status_;
  std::vector<int> basic_;  // By place.
  Inverse inverse_;
  SparseVectors columns_of_;

  SimplexVariables variables_;
  std::vector<double> reduced_cost_, pivot_row_;  // By variable.
  // By place or row.
  std::vector<double> pivot_column_, residual_;

  std::vector<Term> scratch_;
};

}  // namespace pfsddp::lp
