// One linear program that stays loaded in Clp, to be changed and solved again. Its numbers should be scaled
// (scaling.hpp): the tolerances are absolute.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "lp/check.hpp"
#include "lp/program.hpp"

class ClpSimplex;

namespace pfsddp::lp {

// How far a solution may lie outside a bound, unless every attempt at that accuracy fails.
inline constexpr double tolerance = 1e-9;

// The same in the last attempt.
inline constexpr double last_resort_tolerance = 1e-6;

// `optimal` has been checked. `infeasible` and `unbounded` are Clp's word, for the caller to confirm.
enum class Status { optimal, infeasible, unbounded, failed, stopped };

enum class Start {
  dual,        // After bounds have changed or rows were added.
  primal,      // After only costs have changed.
  suspicious,  // The program is known to be feasible, so a claim that it is not leads to the next attempt.
};

struct SolverOptions {
  bool keep_factorization = true;
  std::function<bool()> stop{};  // Polled at each pivot.
};

struct Effort {
  std::int64_t solves = 0;
  std::int64_t pivots = 0;
  std::int64_t retries = 0;

  Effort& operator+=(const Effort& other) {
    solves += other.solves;
    pivots += other.pivots;
    retries += other.retries;
    return *this;
  }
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
  Status solve(Start start = Start::dual);

  [[nodiscard]] const Program& program() const { return program_; }
  // Of the last solve, if it was optimal.
  [[nodiscard]] const Solution& solution() const { return solution_; }
  // Whether the row's slack is basic, so that removing the row keeps the basis.
  [[nodiscard]] bool is_slack(int row) const;
  // Whether some pivot from the last optimum would cost less than `rate` per unit.
  [[nodiscard]] bool has_ties(double rate) const;
  [[nodiscard]] const Effort& effort() const { return effort_; }

 private:
  struct Attempt;

  void load(bool keep_basis);
  void send_new_rows();
  Status run(const Attempt& attempt);

  Program program_;
  SolverOptions options_;
  std::unique_ptr<ClpSimplex> clp_;
  int rows_sent_ = 0;          // The rows that Clp holds. Later ones go in one batch.
  bool matrix_stale_ = false;  // A coefficient has changed since Clp got the matrix.
  Solution solution_;
  Checker checker_;
  Effort effort_;
};

}  // namespace pfsddp::lp
