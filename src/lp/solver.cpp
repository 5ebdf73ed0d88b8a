#include "lp/solver.hpp"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <array>
#include <cmath>

namespace pfsddp::lp {
namespace {

// Clp aborts the process on a cost above 1e25.
constexpr double largest_cost = 1e20;

// Clp takes a separate, fragile path for a matrix with no entries. So its row 0 and its last column are a
// spare pair of ours, and row i of the program is its row i + 1.
constexpr int spare_rows = 1;

// Keep the work areas, reuse the factorization, and skip the set-up of what has not changed.
constexpr int keep_everything = 1 | 2 | 4;

double to_clp(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

// Rows in the arrays that Clp takes.
struct RowBatch {
  std::vector<double> lower{}, upper{}, values{};
  std::vector<int> columns{};
  std::vector<CoinBigIndex> starts{0};

  void add(double row_lower, double row_upper, std::span<const Term> terms) {
    lower.push_back(to_clp(row_lower));
    upper.push_back(to_clp(row_upper));
    for (const Term& term : terms) {
      if (term.value == 0) continue;
      columns.push_back(term.column);
      values.push_back(term.value);
    }
    starts.push_back(count(columns));
  }

  void add_from(const Program& program, int first_row) {
    for (int i = first_row; i < program.rows(); ++i) {
      add(program.row_lower[i], program.row_upper[i], program.row(i));
    }
  }
};

// Clp aborts on a nonbasic status that the bounds no longer allow, such as `free` for a row that has since
// got a bound. Returns whether any status had to change.
bool mend_statuses(ClpSimplex& clp) {
  bool mended = false;
  const auto mend = [&](int first, int size, const double* lower, const double* upper, double* value) {
    for (int k = 0; k < size; ++k) {
      const ClpSimplex::Status status = clp.getStatus(first + k);
      const bool has_lower = lower[k] > -COIN_DBL_MAX;
      const bool has_upper = upper[k] < COIN_DBL_MAX;
      if (status == ClpSimplex::basic || (status == ClpSimplex::atUpperBound && has_upper) ||
          ((status == ClpSimplex::atLowerBound || status == ClpSimplex::isFixed) && has_lower) ||
          (status == ClpSimplex::isFree && !has_lower && !has_upper)) {
        continue;
      }
      mended = true;
      clp.setStatus(first + k, ClpSimplex::isFree);
      value[k] = 0;
      if (!has_lower && !has_upper) continue;
      clp.setStatus(first + k, has_lower ? ClpSimplex::atLowerBound : ClpSimplex::atUpperBound);
      value[k] = has_lower ? lower[k] : upper[k];
    }
  };
  mend(0, clp.numberColumns(), clp.columnLower(), clp.columnUpper(), clp.primalColumnSolution());
  mend(clp.numberColumns(), clp.numberRows(), clp.rowLower(), clp.rowUpper(), clp.primalRowSolution());
  return mended;
}

class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(std::function<bool()> stop) : stop_(std::move(stop)) {}
  int event(Event which) override { return which == endOfIteration && stop_() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  std::function<bool()> stop_;
};

}  // namespace

struct Solver::Attempt {
  enum class From { factorization, basis, scratch };
  From from = From::factorization;
  bool primal = false;
  bool clp_scaling = false;
  double solver_tolerance = tolerance;
  double check_tolerance = 10 * tolerance;
};

Solver::Solver(Program program, SolverOptions options)
    : program_(std::move(program)), options_(std::move(options)) {}

Solver::~Solver() = default;

void Solver::load(bool keep_basis) {
  if (keep_basis) send_new_rows();
  RowBatch rows;
  const std::array spare{Term{program_.columns(), 1}};
  rows.add(-1, 1, spare);
  rows.add_from(program_, 0);
  const CoinPackedMatrix matrix(false, program_.columns() + 1, count(rows.lower), count(rows.values),
                                rows.values.data(), rows.columns.data(), rows.starts.data(), nullptr);
  const auto with_spare = [](std::vector<double> values) {
    std::ranges::transform(values, values.begin(), to_clp);
    values.push_back(0);
    return values;
  };

  auto clp = std::make_unique<ClpSimplex>();
  clp->setLogLevel(0);
  clp->loadProblem(matrix, with_spare(program_.column_lower).data(), with_spare(program_.column_upper).data(),
                   with_spare(program_.cost).data(), rows.lower.data(), rows.upper.data());
  clp->scaling(0);
  // LAPACK's answers, and its threads, differ between machines.
  clp->factorization()->setDenseThreshold(0);
  if (keep_basis) clp->copyinStatus(clp_->statusArray());
  if (options_.stop) {
    const StopHandler handler(options_.stop);
    clp->passInEventHandler(&handler);
  }
  clp_ = std::move(clp);
  rows_sent_ = program_.rows();
  matrix_stale_ = false;
}

void Solver::send_new_rows() {
  if (rows_sent_ == program_.rows()) return;
  RowBatch rows;
  rows.add_from(program_, rows_sent_);
  clp_->addRows(count(rows.lower), rows.lower.data(), rows.upper.data(), rows.starts.data(),
                rows.columns.data(), rows.values.data());
  for (; rows_sent_ < program_.rows(); ++rows_sent_) {
    clp_->setRowStatus(rows_sent_ + spare_rows, ClpSimplex::basic);
  }
  clp_->setWhatsChanged(0);
}

void Solver::apply(const Edit& edit) {
  if (value_before(program_, edit) == edit.value) return;
  lp::apply(edit, program_);
  if (!clp_) return;
  const double value = to_clp(edit.value);
  switch (edit.kind) {
    case Edit::Kind::cost:
      clp_->setObjectiveCoefficient(edit.position, value);
      break;
    case Edit::Kind::column_lower:
      clp_->setColumnLower(edit.position, value);
      break;
    case Edit::Kind::column_upper:
      clp_->setColumnUpper(edit.position, value);
      break;
    case Edit::Kind::row_lower:
      if (edit.position < rows_sent_) clp_->setRowLower(edit.position + spare_rows, value);
      break;
    case Edit::Kind::row_upper:
      if (edit.position < rows_sent_) clp_->setRowUpper(edit.position + spare_rows, value);
      break;
    case Edit::Kind::coefficient:
      // Clp's modifyCoefficient leaves the factorization and the row copy stale.
      matrix_stale_ = true;
      break;
  }
}

void Solver::set_column_bounds(int column, double lower, double upper) {
  apply({Edit::Kind::column_lower, column, lower});
  apply({Edit::Kind::column_upper, column, upper});
}

void Solver::add_row(double lower, double upper, const std::vector<Term>& terms) {
  program_.add_row(lower, upper, terms);
}

void Solver::remove_rows(const std::vector<int>& rows) {
  if (rows.empty()) return;
  std::vector<int> sent;
  for (const int row : rows) {
    if (row < rows_sent_) sent.push_back(row + spare_rows);
  }
  if (!sent.empty()) {
    clp_->deleteRows(count(sent), sent.data());
    clp_->setWhatsChanged(0);
    rows_sent_ -= count(sent);
  }

  lp::remove_rows(rows, program_);
}

bool Solver::is_slack(int row) const {
  return row >= rows_sent_ || clp_->getRowStatus(row + spare_rows) == ClpSimplex::basic;
}

bool Solver::has_ties(double rate) const {
  for (int j = 0; j < program_.columns(); ++j) {
    if (std::abs(solution_.reduced_cost[j]) < rate && program_.column_lower[j] < program_.column_upper[j] &&
        clp_->getColumnStatus(j) != ClpSimplex::basic) {
      return true;
    }
  }
  for (int i = 0; i < count(solution_.dual); ++i) {
    if (std::abs(solution_.dual[i]) < rate && program_.row_lower[i] < program_.row_upper[i] && !is_slack(i))
      return true;
  }
  return false;
}

Status Solver::run(const Attempt& attempt) {
  if (!clp_ || attempt.from == Attempt::From::scratch) {
    load(false);
  } else if (matrix_stale_ || attempt.from == Attempt::From::basis) {
    load(true);
  }
  send_new_rows();
  const auto pivot = [&](int reuse) {
    if (mend_statuses(*clp_)) clp_->setWhatsChanged(0);
    clp_->setPrimalTolerance(attempt.solver_tolerance);
    clp_->setDualTolerance(attempt.solver_tolerance);
    clp_->setMaximumIterations(1000 + 20 * (program_.rows() + program_.columns()));
    if (attempt.primal) {
      clp_->primal(0, reuse);
    } else {
      clp_->dual(0, reuse);
    }
    effort_.pivots += clp_->numberIterations();
  };
  if (attempt.clp_scaling) {
    // Only to find a good basis: what is optimal once scaled need not be so in our units.
    clp_->scaling(2);
    pivot(0);
    load(true);
  }
  pivot(options_.keep_factorization ? keep_everything : 0);

  if (options_.stop && options_.stop()) return Status::stopped;
  if (clp_->isProvenPrimalInfeasible()) return Status::infeasible;
  if (clp_->isProvenDualInfeasible()) return Status::unbounded;
  const double* primal = clp_->primalColumnSolution();
  const double* dual = clp_->dualRowSolution() + spare_rows;
  solution_.primal.assign(primal, primal + program_.columns());
  solution_.dual.assign(dual, dual + program_.rows());
  return checker_.certify(program_, attempt.check_tolerance, solution_) ? Status::optimal : Status::failed;
}

Status Solver::solve(Start start) {
  ++effort_.solves;
  if (std::ranges::any_of(program_.cost, [](double cost) { return !(std::abs(cost) <= largest_cost); })) {
    return Status::failed;
  }
  using From = Attempt::From;
  const bool primal_first = start == Start::primal;
  const std::array attempts{
      Attempt{From::factorization, primal_first},
      Attempt{From::basis, !primal_first, false, tolerance, 100 * tolerance},
      Attempt{From::basis, false, true, 10 * tolerance, 100 * tolerance},
      Attempt{From::scratch, false, false, 10 * tolerance, 100 * tolerance},
      Attempt{From::scratch, true, true, 100 * tolerance, last_resort_tolerance},
      Attempt{From::scratch, false, true, last_resort_tolerance, 2 * last_resort_tolerance},
  };
  Status verdict = Status::failed;
  for (const Attempt& attempt : attempts) {
    const Status status = run(attempt);
    if (status == Status::optimal || status == Status::stopped) return status;
    if (status == Status::infeasible && start != Start::suspicious) return status;
    // The dual simplex only guesses at unboundedness.
    if (status == Status::unbounded && attempt.primal) return status;
    if (status != Status::failed) verdict = status;
    ++effort_.retries;
  }
  return verdict;
}

}  // namespace pfsddp::lp
