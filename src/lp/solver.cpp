#include "lp/solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lp/clp_simplex.hpp"
#include "lp/presolved_simplex.hpp"
#include "lp/small_simplex.hpp"
#include "lp/sparse_simplex.hpp"

namespace pfsddp::lp {
namespace {

// Clp aborts the process on a cost above 1e25.
constexpr double largest_cost = 1e20;

}  // namespace

struct Solver::Attempt {
  enum class From { factorization, basis, scratch };
  From from = From::factorization;
  bool primal = false;
  bool clp_scaling = false;
  double solver_tolerance = tolerance;
  double check_tolerance = strict_check_tolerance;
};

Solver::Solver(Program program, SolverOptions options)
    : program_(std::move(program)), options_(std::move(options)) {}

Solver::~Solver() = default;

void Solver::apply(const Edit& edit) {
  if (value_before(program_, edit) == edit.value) return;
  lp::apply(edit, program_);
  const bool coefficient = edit.kind == Edit::Kind::coefficient;
  if (warm_) {
    if (coefficient) warm_->note_new_coefficients();
    if (edit.kind == Edit::Kind::cost) warm_->note_new_costs();
  } else if (clp_) {
    clp_->apply(edit);
    clp_stale_ = clp_stale_ || coefficient;
  }
}

void Solver::set_column_bounds(int column, double lower, double upper) {
  apply({Edit::Kind::column_lower, column, lower});
  apply({Edit::Kind::column_upper, column, upper});
}

void Solver::add_row(double lower, double upper, const std::vector<Term>& terms) {
  program_.add_row(lower, upper, terms);
  if (warm_) warm_->note_new_row();
}

void Solver::remove_rows(const std::vector<int>& rows) {
  if (clp_) clp_->remove_rows(rows);
  for (int k = count(rows) - 1; warm_ && k >= 0; --k) warm_->note_removal_of(rows[k]);
  lp::remove_rows(rows, program_);
}

BasisStatus Solver::basis_status(int variable) const {
  if (warm_) return warm_->basis_status(variable);
  if (clp_) return clp_->basis_status(variable);
  return variable < program_.columns() ? BasisStatus::at_lower : BasisStatus::basic;
}

Basis Solver::basis() const {
  Basis basis(program_.columns() + program_.rows());
  for (int k = 0; k < count(basis); ++k) basis[k] = basis_status(k);
  return basis;
}

bool Solver::is_slack(int row) const {
  return basis_status(program_.columns() + row) == BasisStatus::basic;
}

bool Solver::has_ties(double rate) const {
  for (int j = 0; j < program_.columns(); ++j) {
    if (std::abs(solution_.reduced_cost[j]) < rate && program_.column_lower[j] < program_.column_upper[j] &&
        basis_status(j) != BasisStatus::basic) {
      return true;
    }
  }
  for (int i = 0; i < count(solution_.dual); ++i) {
    if (std::abs(solution_.dual[i]) < rate && program_.row_lower[i] < program_.row_upper[i] && !is_slack(i))
      return true;
  }
  return false;
}

// A small program gets its first optimum from Clp, and so does any that Clp has just found to have none.
bool Solver::needs_sparse_simplex() const {
  return program_.rows() > SmallSimplex::most_rows && !clp_ && (!warm_ || warm_is_small_);
}

void Solver::start_warm_simplex() {
  warm_is_small_ = program_.rows() <= SmallSimplex::most_rows;
  if (warm_is_small_) {
    warm_ = std::make_unique<SmallSimplex>(program_, basis());
  } else if (auto substitutions = PresolvedSimplex::find(program_, options_.slacks); !substitutions.empty()) {
    warm_ = std::make_unique<PresolvedSimplex>(program_, std::move(substitutions), basis(), options_);
  } else {
    warm_ = std::make_unique<SparseSimplex>(program_, basis(), options_);
  }
  clp_.reset();
}

bool Solver::run_warm_simplex(const Separation& separate) {
  for (const double run_tolerance : {tolerance, refining_tolerance}) {
    if (!warm_->run(run_tolerance, separate, solution_)) return false;
    if (checker_.certify(program_, strict_check_tolerance, solution_)) return true;
    warm_->refresh();
  }
  return false;
}

Status Solver::run_clp(const Attempt& attempt) {
  const auto load = [&](const Basis& start) {
    clp_ = std::make_unique<ClpCopy>(program_, start, options_.stop);
    warm_.reset();
    clp_stale_ = false;
  };
  const auto run = [&](const ClpRun& how) { return clp_->run(program_, how, solution_); };
  if (attempt.from == Attempt::From::scratch || (!clp_ && !warm_)) {
    load({});
  } else if (attempt.from == Attempt::From::basis || !clp_ || clp_stale_) {
    load(basis());
  }
  if (attempt.clp_scaling) {
    // This run only finds a starting basis: an optimum in Clp's scaling may fail the tolerances in ours.
    run({attempt.primal, false, true, attempt.solver_tolerance});
    load(basis());
  }
  const Status status = run({attempt.primal, options_.keep_factorization, false, attempt.solver_tolerance});
  if (options_.stop && options_.stop()) return Status::stopped;
  if (status != Status::optimal) return status;
  return checker_.certify(program_, attempt.check_tolerance, solution_) ? Status::optimal : Status::failed;
}

Status Solver::solve(Start start, const Separation& separate) {
  while (true) {
    const bool use_warm = options_.warm_simplex && program_.rows() <= SparseSimplex::most_rows;
    if (use_warm && needs_sparse_simplex()) start_warm_simplex();
    if (use_warm && warm_ && run_warm_simplex(separate)) return Status::optimal;
    const Status status = solve_with_clp(start);
    if (status != Status::optimal) return status;
    if (use_warm) start_warm_simplex();
    if (!separate || !separate(solution_.primal)) return status;
  }
}

Status Solver::solve_with_clp(Start start) {
  if (std::ranges::any_of(program_.cost, [](double cost) { return !(std::abs(cost) <= largest_cost); })) {
    return Status::failed;
  }
  using From = Attempt::From;
  const bool primal_first = start == Start::primal;
  const std::array attempts{
      Attempt{From::factorization, primal_first},
      Attempt{From::basis, !primal_first, false, tolerance, retry_check_tolerance},
      Attempt{From::basis, false, true, retry_tolerance, retry_check_tolerance},
      Attempt{From::scratch, false, false, retry_tolerance, retry_check_tolerance},
      Attempt{From::scratch, true, true, late_retry_tolerance, last_resort_tolerance},
      Attempt{From::scratch, false, true, last_resort_tolerance, last_resort_check_tolerance},
  };
  Status verdict = Status::failed;
  for (const Attempt& attempt : attempts) {
    ++clp_attempts_;
    const Status status = run_clp(attempt);

    if (status == Status::optimal || status == Status::stopped) return status;
    if (status == Status::infeasible && start != Start::known_feasible) return status;
    // Clp's claim of unboundedness is sometimes false, on nearly parallel rows. It stands if its ray passes
    // the check, or if no later attempt finds an optimum. The dual simplex gives no ray.
    if (status == Status::unbounded && attempt.primal && is_unbounded_ray(program_, clp_->unbounded_ray()))
      return status;
    if (status != Status::failed && verdict != Status::unbounded) verdict = status;
  }
  return verdict;
}

}  // namespace pfsddp::lp
