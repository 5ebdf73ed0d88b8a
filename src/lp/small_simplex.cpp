#include "lp/small_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/ratio_tests.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

// Each update of the inverse adds rounding error. This is a round figure, near SmallSimplex::most_rows, so
// that inverting afresh costs no more than about the pivots in between.
constexpr int pivots_between_inversions = 100;

}  // namespace

SmallSimplex::SmallSimplex(const Program& program, Basis basis)
    : program_(program), basis_status_(std::move(basis)) {}

void SmallSimplex::note_new_row() {
  basis_status_.push_back(BasisStatus::basic);
  columns_stale_ = true;
  if (inverse_stale_) return;
  scratch_.clear();
  for (const Term& term : program_.row(program_.rows() - 1)) {
    if (basis_status_[term.column] != BasisStatus::basic) continue;
    scratch_.push_back(
        {static_cast<int>(std::ranges::find(basic_, term.column) - basic_.begin()), term.value});
  }
  inverse_.add_row(scratch_);
  basic_.push_back(variables() - 1);
  reduced_cost_.push_back(0);
}

void SmallSimplex::note_removal_of(int row) {
  const int variable = columns() + row;
  // Removing a binding row leaves one basic variable too many. The next inversion drops one.
  inverse_stale_ = inverse_stale_ || basis_status_[variable] != BasisStatus::basic;
  columns_stale_ = true;
  basis_status_.erase(basis_status_.begin() + variable);
  if (inverse_stale_) return;
  const auto place = std::ranges::find(basic_, variable);
  inverse_.remove_row(row, static_cast<int>(place - basic_.begin()));
  *place = basic_.back();
  basic_.pop_back();
  for (int& other : basic_) other -= other > variable ? 1 : 0;
  reduced_cost_.erase(reduced_cost_.begin() + variable);
}

void SmallSimplex::index_columns() {
  transpose(program_.row_start, program_.terms, columns(), columns_of_);
  columns_stale_ = false;
}

// pivot_column_ = inverse x the variable's column.
void SmallSimplex::load_column(int variable) {
  const Term activity{variable - columns(), -1};
  inverse_.times_sparse(variable < columns() ? columns_of_[variable] : std::span(&activity, 1),
                        pivot_column_);
}

// pivot_row_ = that row of inverse x [A  -I].
void SmallSimplex::load_row(int place) {
  pivot_row_.resize(variables());
  std::ranges::fill(pivot_row_, 0.0);
  const std::span<const double> weights = inverse_.row(place);
  double* const sums = pivot_row_.data();
  for (int i = 0; i < count(weights); ++i) {
    const double weight = weights[i];
    if (std::abs(weight) < drop_tolerance) continue;
    for (const Term& term : program_.row(i)) sums[term.column] += weight * term.value;
    sums[columns() + i] = -weight;
  }
}

// Needs pivot_column_.
void SmallSimplex::exchange(int place, int entering, BasisStatus leaving_status) {
  inverse_.pivot(place, pivot_column_);
  basis_status_[basic_[place]] = leaving_status;
  basis_status_[entering] = BasisStatus::basic;
  basic_[place] = entering;
}

// From the basis of all activities, brings in each basic column in place of a nonbasic activity.
void SmallSimplex::invert() {
  const int rows = program_.rows();
  inverse_.reset(rows);
  basic_.resize(rows);
  std::iota(basic_.begin(), basic_.end(), columns());
  for (int j = 0; j < columns(); ++j) {
    if (basis_status_[j] != BasisStatus::basic) continue;
    load_column(j);
    int place = -1;
    double largest = least_pivot;
    for (int p = 0; p < rows; ++p) {
      if (basis_status_[basic_[p]] == BasisStatus::basic || std::abs(pivot_column_[p]) <= largest) continue;
      largest = std::abs(pivot_column_[p]);
      place = p;
    }
    if (place < 0) {
      basis_status_[j] = BasisStatus::at_lower;
    } else {
      exchange(place, j, basis_status_[basic_[place]]);
    }
  }
  for (const int variable : basic_) basis_status_[variable] = BasisStatus::basic;
  inverse_stale_ = false;
  prices_stale_ = true;
  pivots_since_inversion_ = 0;
}

// An activity's reduced cost is its row's dual.
void SmallSimplex::price() {
  reduced_cost_ = program_.cost;
  reduced_cost_.resize(variables());
  const std::span<double> dual = std::span(reduced_cost_).subspan(columns());
  for (int p = 0; p < count(basic_); ++p) {
    if (basic_[p] >= columns() || program_.cost[basic_[p]] == 0) continue;
    const std::span<const double> row = inverse_.row(p);
    for (int i = 0; i < count(dual); ++i) dual[i] += program_.cost[basic_[p]] * row[i];
  }
  for (int i = 0; i < count(dual); ++i) {
    if (basis_status_[columns() + i] == BasisStatus::basic) continue;
    for (const Term& term : program_.row(i)) reduced_cost_[term.column] -= dual[i] * term.value;
  }
  for (const int variable : basic_) reduced_cost_[variable] = 0;
  prices_stale_ = false;
}

// Solves for the basic variables, given the nonbasic ones, so that A z equals the row activities.
void SmallSimplex::settle_basics() {
  const int rows = program_.rows();
  residual_.resize(rows);
  for (int i = 0; i < rows; ++i) {
    double sum = -variables_.value[columns() + i];
    for (const Term& term : program_.row(i)) sum += term.value * variables_.value[term.column];
    residual_[i] = sum;
  }
  subtract_solved_residual();
}

void SmallSimplex::subtract_solved_residual() {
  inverse_.times(residual_, pivot_column_);
  for (int p = 0; p < count(basic_); ++p) variables_.value[basic_[p]] -= pivot_column_[p];
}

void SmallSimplex::flip(std::span<const int> nonbasics) {
  if (nonbasics.empty()) return;
  residual_.assign(program_.rows(), 0);
  for (const int j : nonbasics) {
    const double change = variables_.flip(basis_status_, j);
    if (j >= columns()) {
      residual_[j - columns()] -= change;
      continue;
    }
    for (const Term& term : columns_of_[j]) residual_[term.column] += change * term.value;
  }
  subtract_solved_residual();
}

// Chooses the leaving variable by exact dual steepest edge. Returns -1 if the basis is primal feasible.
int SmallSimplex::most_infeasible_place() const {
  int chosen = -1;
  double steepest = 0;
  for (int p = 0; p < count(basic_); ++p) {
    const int j = basic_[p];
    const double infeasibility =
        std::max(variables_.lower[j] - variables_.value[j], variables_.value[j] - variables_.upper[j]);
    if (infeasibility <= tolerance_) continue;
    const double steepness = infeasibility * infeasibility / inverse_.squared_norm(p);
    if (steepness <= steepest) continue;
    steepest = steepness;
    chosen = p;
  }
  return chosen;
}

// `entering` moves by `move`, and takes `place`. Needs pivot_row_ and pivot_column_.
void SmallSimplex::step(int place, int entering, double move, BasisStatus leaving_status) {
  const int leaving = basic_[place];
  for (int p = 0; p < count(basic_); ++p) variables_.value[basic_[p]] -= move * pivot_column_[p];
  variables_.value[entering] += move;
  variables_.set_status(basis_status_, leaving, leaving_status);
  variables_.set_status(basis_status_, entering, BasisStatus::basic);
  const double dual_step = reduced_cost_[entering] / pivot_column_[place];
  std::transform(reduced_cost_.begin(), reduced_cost_.end(), pivot_row_.begin(), reduced_cost_.begin(),
                 [dual_step](double cost, double rate) { return cost - dual_step * rate; });
  exchange(place, entering, leaving_status);
  for (const int variable : basic_) reduced_cost_[variable] = 0;
  ++pivots_;
  ++pivots_since_inversion_;
}

bool SmallSimplex::run_dual() {
  thread_local DualRatioTest test;  // Only for its working space.
  for (int place = most_infeasible_place(); place >= 0; place = most_infeasible_place()) {
    const int leaving = basic_[place];
    const bool falls = variables_.value[leaving] > variables_.upper[leaving];
    const double bound = falls ? variables_.upper[leaving] : variables_.lower[leaving];
    load_row(place);
    const int entering =
        test.entering({variables_, reduced_cost_, variables_.value[leaving] - bound, tolerance_}, pivot_row_);
    if (entering < 0 || pivots_ >= most_pivots_) return false;
    flip(test.flips());
    load_column(entering);
    if (std::abs(pivot_column_[place]) <= least_pivot) return false;
    step(place, entering, (variables_.value[leaving] - bound) / pivot_column_[place],
         falls ? BasisStatus::at_upper : BasisStatus::at_lower);
  }
  return true;
}

bool SmallSimplex::run_primal() {
  const auto room = [&](int place, bool falls) {
    const int j = basic_[place];
    return falls ? variables_.value[j] - variables_.lower[j] : variables_.upper[j] - variables_.value[j];
  };
  for (int moves = pivots_; moves < most_pivots_; ++moves) {
    const int entering = variables_.most_improving(reduced_cost_, tolerance_);
    if (entering < 0) return true;
    const double direction = reduced_cost_[entering] < 0 ? 1 : -1;
    load_column(entering);
    scratch_.clear();
    for (int p = 0; p < count(basic_); ++p) scratch_.push_back({p, pivot_column_[p]});
    const auto [place, length] = primal_ratio_test(
        scratch_, direction, variables_.upper[entering] - variables_.lower[entering], tolerance_, room);
    if (!std::isfinite(length)) return false;
    if (place < 0) {
      flip(std::span(&entering, 1));
      continue;
    }
    load_row(place);
    step(place, entering, direction * length,
         direction * pivot_column_[place] > 0 ? BasisStatus::at_lower : BasisStatus::at_upper);
  }
  return false;
}

void SmallSimplex::begin() {
  variables_.load_bounds(program_);
  if (columns_stale_) index_columns();
  if (inverse_stale_ || pivots_since_inversion_ > pivots_between_inversions) invert();
  if (prices_stale_) price();
  prices_stale_ = variables_.place_nonbasics(basis_status_, reduced_cost_, {}, tolerance_);
  settle_basics();
}

bool SmallSimplex::optimise() {
  pivots_ = 0;
  // A round figure, far above the few pivots of a warm start. It ends cycling, and Clp then takes over.
  most_pivots_ = 30 + 3 * program_.rows();
  if (!run_dual()) return false;
  if (!prices_stale_) return true;
  price();
  return run_primal();
}

bool SmallSimplex::run(double tolerance, const Separation& separate, Solution& solution) {
  tolerance_ = tolerance;
  begin();
  while (true) {
    if (!optimise()) return false;
    if (!separate || !separate(std::span(variables_.value).first(columns()))) break;
    if (pivots_since_inversion_ > pivots_between_inversions) {
      begin();
    } else {
      index_columns();
      variables_.add_new_rows(program_);
    }
  }
  settle_basics();  // One round of iterative refinement.
  solution.primal.assign(variables_.value.begin(), variables_.value.begin() + columns());
  solution.dual.assign(reduced_cost_.begin() + columns(), reduced_cost_.end());
  return true;
}

}  // namespace pfsddp::lp
