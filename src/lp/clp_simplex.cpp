#include "lp/clp_simplex.hpp"

#include <ClpDualRowSteepest.hpp>
#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <array>

namespace pfsddp::lp {
namespace {

// Clp takes a separate, fragile path for a matrix with no entries. So its row 0 and one more column are a
// spare pair of ours, and row i of the program is its row i + 1.
constexpr int spare_rows = 1;

// When every nonbasic value is at a bound, Clp picks a ratio test that aborts on a superbasic status, which
// its own pivots can leave at a bound. A second spare column, empty and free, keeps it on the general one.
constexpr int spare_columns = 2;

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

ClpCopy::ClpCopy(const Program& program, const Basis& basis, const std::function<bool()>& stop)
    : clp_(std::make_unique<ClpSimplex>()) {
  RowBatch batch;
  const std::array spare{Term{program.columns(), 1}};
  batch.add(-1, 1, spare);
  batch.add_from(program, 0);
  const CoinPackedMatrix matrix(false, program.columns() + spare_columns, count(batch.lower),
                                count(batch.values), batch.values.data(), batch.columns.data(),
                                batch.starts.data(), nullptr);
  const auto with_spare = [](std::vector<double> values) {
    std::ranges::transform(values, values.begin(), to_clp);
    values.insert(values.end(), spare_columns, 0);
    return values;
  };
  clp_->setLogLevel(0);
  clp_->loadProblem(matrix, with_spare(program.column_lower).data(), with_spare(program.column_upper).data(),
                    with_spare(program.cost).data(), batch.lower.data(), batch.upper.data());
  clp_->setColumnBounds(program.columns() + 1, -COIN_DBL_MAX, COIN_DBL_MAX);
  // LAPACK's answers, and its threads, differ between machines.
  clp_->factorization()->setDenseThreshold(0);
  clp_->factorization()->setPersistenceFlag(1);
  // Most costs are zero in a step that minimises violation, and the dual simplex stalls unless they are
  // perturbed.
  clp_->setPerturbation(50);
  ClpDualRowSteepest full_steepest_edge(1);
  clp_->setDualRowPivotAlgorithm(full_steepest_edge);
  if (stop) {
    const StopHandler handler(stop);
    clp_->passInEventHandler(&handler);
  }

  constexpr std::array statuses{ClpSimplex::basic, ClpSimplex::atLowerBound, ClpSimplex::atUpperBound,
                                ClpSimplex::isFree};
  for (int k = 0; k < count(basis); ++k) {
    clp_->setStatus(k < columns() ? k : k + spare_columns + spare_rows, statuses[static_cast<int>(basis[k])]);
  }
}

ClpCopy::~ClpCopy() = default;

int ClpCopy::columns() const {
  return clp_->numberColumns() - spare_columns;
}

int ClpCopy::rows() const {
  return clp_->numberRows() - spare_rows;
}

BasisStatus ClpCopy::basis_status(int variable) const {
  if (variable >= columns() + rows()) return BasisStatus::basic;
  switch (clp_->getStatus(variable < columns() ? variable : variable + spare_columns + spare_rows)) {
    case ClpSimplex::basic:
      return BasisStatus::basic;
    case ClpSimplex::atUpperBound:
      return BasisStatus::at_upper;
    case ClpSimplex::isFree:
      return BasisStatus::at_zero;
    default:
      return BasisStatus::at_lower;
  }
}

std::vector<double> ClpCopy::unbounded_ray() const {
  const std::unique_ptr<double[]> ray(clp_->unboundedRay());
  return ray ? std::vector(ray.get(), ray.get() + columns()) : std::vector<double>{};
}

void ClpCopy::apply(const Edit& edit) {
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
      if (edit.position < rows()) clp_->setRowLower(edit.position + spare_rows, value);
      break;
    case Edit::Kind::row_upper:
      if (edit.position < rows()) clp_->setRowUpper(edit.position + spare_rows, value);
      break;
    case Edit::Kind::coefficient:
      break;
  }
}

void ClpCopy::remove_rows(const std::vector<int>& rows) {
  std::vector<int> held;
  for (const int row : rows) {
    if (row < this->rows()) held.push_back(row + spare_rows);
  }
  if (held.empty()) return;
  clp_->deleteRows(count(held), held.data());
  clp_->setWhatsChanged(0);
}

Status ClpCopy::run(const Program& program, const ClpRun& how, Solution& solution) {
  if (const int held = rows(); held < program.rows()) {
    RowBatch batch;
    batch.add_from(program, held);
    clp_->addRows(count(batch.lower), batch.lower.data(), batch.upper.data(), batch.starts.data(),
                  batch.columns.data(), batch.values.data());
    for (int i = held; i < rows(); ++i) clp_->setRowStatus(i + spare_rows, ClpSimplex::basic);
    clp_->setWhatsChanged(0);
  }
  if (mend_statuses(*clp_)) clp_->setWhatsChanged(0);
  if (const int scaling = how.scale ? 2 : 0; clp_->scalingFlag() != scaling) clp_->scaling(scaling);
  clp_->setPrimalTolerance(how.tolerance);
  clp_->setDualTolerance(how.tolerance);
  // A round figure that ends cycling: the simplex method usually needs a small multiple of the rows.
  clp_->setMaximumIterations(1000 + 20 * (rows() + columns()));
  const int reuse = how.keep_factorization ? keep_everything : 0;
  if (how.primal) {
    clp_->primal(0, reuse);
  } else {
    clp_->dual(0, reuse);
  }

  if (clp_->isProvenPrimalInfeasible()) return Status::infeasible;
  if (clp_->isProvenDualInfeasible()) return Status::unbounded;
  const double* primal = clp_->primalColumnSolution();
  const double* dual = clp_->dualRowSolution() + spare_rows;
  solution.primal.assign(primal, primal + columns());
  solution.dual.assign(dual, dual + rows());
  return Status::optimal;
}

}  // namespace pfsddp::lp
