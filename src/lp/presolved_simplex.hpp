// The sparse simplex, on a program from which some rows and columns are substituted out.
//
// A decision x is often capped at the very amount that a hard constraint asks for: x <= b and x + s >= b,
// with a slack s. Nothing is gained by a larger slack than is needed, so x = b - s. That removes the row and
// the column x, and leaves s with x's entries. The solution is restored in full, and checked against the full
// program like any other.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "lp/sparse_simplex.hpp"

namespace pfsddp::lp {

class PresolvedSimplex final : public WarmSimplex {
 public:
  // Row `row` holds just two columns, and is met with equality:  gone = offset + rate x slack.
  struct Substitution {
    int row = 0;
    int slack = 0;
    int gone = 0;
    double slack_entry = 0;
    double gone_entry = 0;
    double offset = 0;

    [[nodiscard]] double rate() const { return -slack_entry / gone_entry; }
  };

  // Those that `program` allows with its present bounds. For `slacks`, see SolverOptions.
  static std::vector<Substitution> find(const Program& program, std::span<const int> slacks);

  PresolvedSimplex(const Program& program, std::vector<Substitution> substitutions, const Basis& basis,
                   const SolverOptions& options);

  void note_new_costs() override {}
  void note_new_coefficients() override { is_stale_ = true; }
  void note_new_row() override;
  void note_removal_of(int row) override;
  void refresh() override { simplex_->refresh(); }
  bool run(double tolerance, const Separation& separate, Solution& solution) override;
  [[nodiscard]] BasisStatus basis_status(int variable) const override;

 private:
  // An entry of a substitution's column, in some other row.
  struct Entry {
    int row = 0;
    int substitution = 0;
    double value = 0;
  };

  void reduce(const Basis& basis);
  void add_reduced_row(int row);
  void load_bounds_and_costs();
  [[nodiscard]] bool is_at_own_bound(const Substitution& substitution) const;
  void restore_primal(std::span<const double> reduced, std::vector<double>& primal) const;
  void restore_dual(std::span<const double> reduced, std::vector<double>& dual) const;

  const Program& full_;
  const SolverOptions& options_;
  std::vector<Substitution> substitutions_;
  bool is_stale_ = false;

  // The index in the reduced program; or, for what substitution k removes, -1 - k.
  std::vector<int> column_of_, row_of_;
  std::vector<int> kept_columns_;
  std::vector<int> substitution_of_slack_;  // By column; -1 for any other.
  std::vector<Entry> gone_entries_, slack_entries_;
  Program reduced_;
  std::unique_ptr<SparseSimplex> simplex_;
};

}  // namespace pfsddp::lp
