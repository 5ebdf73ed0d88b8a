// One linear program that stays loaded, to be changed and solved again. Its numbers should be scaled
// (scaling.hpp): the tolerances are absolute.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "lp/basis.hpp"
#include "lp/check.hpp"
#include "lp/program.hpp"
#include "lp/solver_options.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {

class ClpCopy;
class WarmSimplex;

enum class Start {
  dual,            // After bounds have changed or rows were added.
  primal,          // After only costs have changed.
  known_feasible,  // As `dual`, but a claim of infeasibility is taken for a numerical failure, and retried.
};

class Solver {
 public:
  explicit Solver(Program program, SolverOptions options = {});
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  void apply(const Edit& edit);
  void set_cost(int column, double cost) { apply({Edit::Kind::cost, column, cost}); }
  void set_column_bounds(int column, double lower, double upper);
  void set_row_upper(int row, double upper) { apply({Edit::Kind::row_upper, row, upper}); }
  void add_row(double lower, double upper, const std::vector<Term>& terms);
  // `rows` ascend. Later rows move up.
  void remove_rows(const std::vector<int>& rows);

  // Tries a fixed sequence of ever more careful attempts, each with a cap on its pivots, until one passes
  // the check. The result depends only on the calls made on this object.
  Status solve(Start start = Start::dual, const Separation& separate = {});

  [[nodiscard]] const Program& program() const { return program_; }
  // Of the last solve, if it was optimal.
  [[nodiscard]] const Solution& solution() const { return solution_; }
  // Whether the row's slack is basic, so that removing the row keeps the basis.
  [[nodiscard]] bool is_slack(int row) const;
  // Whether the last optimum may not be unique: some nonbasic variable that can move has a reduced cost
  // below `rate` in size.
  [[nodiscard]] bool has_ties(double rate) const;
  // In all solves so far. Retries give the right answer too, so only this shows that a warm start failed.
  [[nodiscard]] std::int64_t clp_attempts() const { return clp_attempts_; }

 private:
  struct Attempt;

  [[nodiscard]] BasisStatus basis_status(int variable) const;
  [[nodiscard]] Basis basis() const;
  [[nodiscard]] bool needs_sparse_simplex() const;
  void start_warm_simplex();
  bool run_warm_simplex(const Separation& separate);
  Status run_clp(const Attempt& attempt);
  Status solve_with_clp(Start start);

  Program program_;
  SolverOptions options_;
  // At most one of these two holds the basis.
  std::unique_ptr<ClpCopy> clp_;
  std::unique_ptr<WarmSimplex> warm_;
  bool warm_is_small_ = false;
  bool clp_stale_ = false;  // A coefficient has changed since Clp got the matrix.
  Solution solution_;
  Checker checker_;
  std::int64_t clp_attempts_ = 0;
};

}  // namespace pfsddp::lp
