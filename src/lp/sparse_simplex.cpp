#include "lp/sparse_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/split_mix.hpp"
#include "lp/pivot_row.hpp"
#include "lp/ratio_tests.hpp"
#include "lp/simplex_variables.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {

namespace {

// A basis that proves singular is repaired, and the run starts again from it, up to this round number of
// times.
constexpr int most_restarts = 2;

// Most warm starts end sooner than this round number of pivots, and a perturbation would only add to theirs.
constexpr int pivots_before_perturbing = 64;

// A right-hand side counts as dense if it has more nonzeros than the rows over this round figure.
constexpr int dense_share = 16;

}  // namespace

struct SparseSimplex::Basic {
  double value = 0;
  double lower = 0;
  double upper = 0;
  double weight = 1;
  double steepness = 0;  // The square of its infeasibility, over its weight.
};

// What one run needs and no later one does. Each thread has one, which stays in its cache.
struct SparseSimplex::WorkingSpace {
  // By variable.
  SimplexVariables variables;
  std::vector<double> reduced_cost;
  std::vector<double> perturbation;  // The size of each cost's.
  std::vector<int> place_of;         // Up to date only while rows are added.
  PivotRow row;
  // By place.
  std::vector<Basic> basics;
  Marks infeasible;
  MarkedVector inverse_row, column, other;
  std::vector<double> full;

  DualRatioTest ratio_test;
  std::vector<Term> terms;
  std::vector<int> candidates;
};

class SparseSimplex::Run {
 public:
  Run(SparseSimplex& owner, double tolerance, WorkingSpace& space)
      : owner_(owner), tolerance_(tolerance), s_(space) {}

  bool solve(const Separation& separate, Solution& solution) {
    const auto adds_rows = [&] {
      store_values();
      return separate && separate(std::span(variables_.value).first(columns_));
    };
    for (bool done = false; !done;) {
      begin();
      bool solved = run_dual();
      while (solved && adds_rows()) solved = take_new_rows() && run_dual();
      const int dual_pivots = pivots_;
      if (solved) price();
      solved = solved && run_primal();
      store_weights();
      if (!solved && std::exchange(basis_was_singular_, false) && ++restarts_ <= most_restarts) continue;
      if (!solved) return false;
      store_values();
      correct_basic_values();
      done = pivots_ == dual_pivots || !adds_rows();
    }
    solution.primal.assign(variables_.value.begin(), variables_.value.begin() + columns_);
    solution.dual.assign(s_.reduced_cost.begin() + columns_, s_.reduced_cost.end());
    for (const int j : factors_.basic()) {
      if (j >= columns_) solution.dual[j - columns_] = 0;
    }
    return true;
  }

 private:
  [[nodiscard]] int places() const { return count(factors_.basic()); }

  void begin() {
    pivots_ = 0;
    index_columns();
    if (owner_.factors_stale_ || factors_.is_worn() || !add_rows_to_factors()) factorize();
    variables_.load_bounds(program_);
    for (MarkedVector* by_place : {&s_.inverse_row, &s_.column, &s_.other}) by_place->reset(places());
    s_.infeasible.reset(places());
    for (int j = count(s_.perturbation); j < count(status_); ++j) {
      const double spread = 1 + std::ldexp(static_cast<double>(split_mix_64(j) >> 11U), -53);
      s_.perturbation.push_back(cost_perturbation * spread);
    }
    load_places();
    price();
    variables_.place_nonbasics(status_, s_.reduced_cost, s_.perturbation, tolerance_);
    correct_basic_values();
  }

  void index_columns() {
    if (std::exchange(owner_.matrix_stale_, false))
      transpose(program_.row_start, program_.terms, columns_, owner_.columns_);
  }

  // Returns whether the basis stayed as it was.
  bool factorize() {
    owner_.factors_stale_ = false;
    s_.candidates.resize(status_.size() + 1);
    int candidates = 0;
    for (int j = 0; j < count(status_); ++j) {
      s_.candidates[candidates] = j;
      candidates += status_[j] == BasisStatus::basic ? 1 : 0;
    }
    s_.candidates.resize(candidates);
    factors_.factorize(program_, owner_.columns_, s_.candidates);
    const bool same =
        std::ranges::all_of(factors_.basic(), [&](int j) { return status_[j] == BasisStatus::basic; }) &&
        candidates == places();
    if (same) return true;
    for (const int j : s_.candidates) status_[j] = BasisStatus::at_lower;
    for (const int j : factors_.basic()) status_[j] = BasisStatus::basic;
    return false;
  }

  // For the program's rows that the factors lack. False if the factors wear out on the way.
  bool add_rows_to_factors() {
    if (places() == program_.rows()) return true;
    s_.place_of.resize(status_.size());
    for (int p = 0; p < places(); ++p) s_.place_of[factors_.basic()[p]] = p;
    for (int i = places(); i < program_.rows() && !factors_.is_worn(); ++i) {
      s_.terms.clear();
      for (const Term& term : program_.row(i)) {
        if (status_[term.column] == BasisStatus::basic)
          s_.terms.push_back({s_.place_of[term.column], term.value});
      }
      factors_.add_row(columns_ + i, s_.terms);
    }
    return !factors_.is_worn();
  }

  // In the middle of a run, with the values stored. Each new row's activity is basic, so the reduced costs
  // stay as they are. Returns whether the run can go on.
  bool take_new_rows() {
    store_weights();
    const int known = places();
    variables_.add_new_rows(program_);
    s_.reduced_cost.resize(status_.size());
    for (MarkedVector* by_place : {&s_.inverse_row, &s_.column, &s_.other}) by_place->extend(program_.rows());
    s_.infeasible.extend(program_.rows());
    index_columns();
    if (!add_rows_to_factors()) return factorize_and_reload();
    load_places(known);
    for (int p = known; p < places(); ++p) set_basic_value(p, variables_.value[columns_ + p]);
    return true;
  }

  void set_basic_value(int place, double value) {
    Basic& basic = s_.basics[place];
    basic.value = value;
    const double excess = std::max(basic.lower - value, value - basic.upper);
    basic.steepness = excess * excess / basic.weight;
    s_.infeasible.assign(place, excess > tolerance_);
  }

  void load_places(int first = 0) {
    s_.basics.resize(places());
    for (int p = first; p < places(); ++p) {
      const int j = factors_.basic()[p];
      s_.basics[p] = {0, variables_.lower[j], variables_.upper[j], owner_.weights_[j]};
    }
  }

  void store_weights() {
    for (int p = 0; p < places(); ++p) owner_.weights_[factors_.basic()[p]] = s_.basics[p].weight;
  }

  void store_values() {
    for (int p = 0; p < places(); ++p) variables_.value[factors_.basic()[p]] = s_.basics[p].value;
  }

  // In the middle of a run, with the values and weights stored. Returns whether the run can go on.
  bool factorize_and_reload() {
    const bool same = factorize();
    load_places();
    for (int p = 0; p < places(); ++p) set_basic_value(p, variables_.value[factors_.basic()[p]]);
    basis_was_singular_ = !same;
    return same && !(owner_.options_.stop && owner_.options_.stop());
  }

  // An activity's reduced cost is its row's dual.
  void price() {
    s_.reduced_cost = program_.cost;
    s_.reduced_cost.resize(status_.size());
    double* const reduced = s_.reduced_cost.data();
    for (int p = 0; p < places(); ++p) {
      if (const double cost = reduced[factors_.basic()[p]]; cost != 0) s_.other.set(p, cost);
    }
    factors_.solve_transposed(s_.other);
    for (const auto [place, dual] : s_.other.take_nonzeros()) {
      const int i = factors_.row_at(place);
      if (status_[columns_ + i] == BasisStatus::basic) continue;
      reduced[columns_ + i] = dual;
      for (const Term& term : program_.row(i)) reduced[term.column] -= dual * term.value;
    }
    for (const int j : factors_.basic()) reduced[j] = 0;
  }

  // Adds to the basic values what makes A z equal the activities, with z as in `value`.
  void correct_basic_values() {
    double* const value = variables_.value.data();
    s_.full.resize(places());
    for (int i = 0; i < places(); ++i) {
      double sum = value[columns_ + i];
      for (const Term& term : program_.row(i)) sum -= term.value * value[term.column];
      s_.full[factors_.place_of_row(i)] = sum;
    }
    factors_.solve(s_.full);
    for (int p = 0; p < places(); ++p) set_basic_value(p, value[factors_.basic()[p]] += s_.full[p]);
  }

  void add_column(int j, double factor, MarkedVector& by_place) const {
    if (j >= columns_) {
      by_place.add(factors_.place_of_row(j - columns_), -factor);
      return;
    }
    for (const Term& term : owner_.columns_[j])
      by_place.add(factors_.place_of_row(term.column), factor * term.value);
  }

  void load_column(int j) {
    s_.column.clear();
    add_column(j, 1, s_.column);
    factors_.solve(s_.column);
    column_ = s_.column.nonzeros();
  }

  void load_row(int place) {
    s_.inverse_row.set(place, 1);
    factors_.solve_transposed(s_.inverse_row);
    inverse_row_ = s_.inverse_row.take_nonzeros();
    row_norm_ = 0;
    s_.terms.resize(inverse_row_.size());
    Term* by_row = s_.terms.data();
    for (const auto [p, weight] : inverse_row_) {
      row_norm_ += weight * weight;
      *by_row++ = {factors_.row_at(p), weight};
    }
    s_.row.load(program_, s_.terms);
  }

  // By dual steepest edge. -1 if the basis is primal feasible.
  [[nodiscard]] int leaving_place() const {
    int chosen = -1;
    double steepest = 0;
    s_.infeasible.for_each([&](int p) {
      const double steepness = s_.basics[p].steepness;
      chosen = steepness > steepest ? p : chosen;
      steepest = std::max(steepest, steepness);
    });
    return chosen;
  }

  void flip(std::span<const int> nonbasics) {
    if (nonbasics.empty()) return;
    for (const int j : nonbasics) add_column(j, variables_.flip(status_, j), s_.other);
    factors_.solve(s_.other);
    for (const auto [p, change] : s_.other.take_nonzeros()) set_basic_value(p, s_.basics[p].value - change);
  }

  // Forrest and Goldfarb's recurrence (1992). Needs the pivot's row and column.
  void update_weights(int place) {
    const double inverse_pivot = 1 / s_.column[place];
    const auto update = [&](const auto& solved_row) {
      for (const auto [p, entry] : column_) {
        const double ratio = entry * inverse_pivot;
        double& weight = s_.basics[p].weight;
        weight = std::max(weight + ratio * (ratio * row_norm_ - 2 * solved_row[p]), least_edge_weight);
      }
    };
    if (count(inverse_row_) > places() / dense_share) {
      s_.full.resize(places());
      std::ranges::fill(s_.full, 0.0);
      for (const auto [p, weight] : inverse_row_) s_.full[p] = weight;
      factors_.solve(s_.full);
      update(s_.full);
    } else {
      for (const auto [p, weight] : inverse_row_) s_.other.set(p, weight);
      factors_.solve(s_.other);
      update(s_.other);
      s_.other.clear();
    }
    s_.basics[place].weight = std::max(row_norm_ * inverse_pivot * inverse_pivot, least_edge_weight);
  }

  // `entering` moves by `move`, and takes `place`. Needs the pivot's row and column.
  bool pivot(int place, int entering, double move, BasisStatus leaving_status) {
    const int leaving = factors_.basic()[place];
    update_weights(place);
    for (const auto [p, entry] : column_) set_basic_value(p, s_.basics[p].value - move * entry);
    const double dual_step = s_.reduced_cost[entering] / s_.column[place];
    s_.row.subtract_from(s_.reduced_cost, dual_step);
    s_.reduced_cost[entering] = 0;
    s_.reduced_cost[leaving] = -dual_step;

    variables_.set_status(status_, leaving, leaving_status);
    variables_.set_status(status_, entering, BasisStatus::basic);
    s_.basics[place].lower = variables_.lower[entering];
    s_.basics[place].upper = variables_.upper[entering];
    set_basic_value(place, variables_.value[entering] + move);
    factors_.exchange(place, entering, column_, s_.column[place]);
    if (!count_pivot()) return false;
    if (!factors_.is_worn()) return true;
    store_weights();
    store_values();
    return factorize_and_reload();
  }

  // False at a round figure, which ends cycling.
  bool count_pivot() { return ++pivots_ < 100 + 5 * places(); }

  // Where many reduced costs are zero, the dual simplex can stall among the ties. So each nonbasic column's
  // is moved a little further to the side on which it is feasible.
  void perturb() {
    for (int j = 0; j < columns_; ++j) {
      if (status_[j] == BasisStatus::at_lower) s_.reduced_cost[j] += s_.perturbation[j];
      if (status_[j] == BasisStatus::at_upper) s_.reduced_cost[j] -= s_.perturbation[j];
    }
  }

  bool run_dual() {
    for (int place = leaving_place(); place >= 0; place = leaving_place()) {
      if (pivots_ == (owner_.options_.expects_ties ? places() : pivots_before_perturbing)) perturb();
      const bool falls = s_.basics[place].value > s_.basics[place].upper;
      const double bound = falls ? s_.basics[place].upper : s_.basics[place].lower;
      load_row(place);
      const int entering = s_.row.entering(
          s_.ratio_test, {variables_, s_.reduced_cost, s_.basics[place].value - bound, tolerance_});
      if (entering < 0) return false;
      flip(s_.ratio_test.flips());
      load_column(entering);
      if (std::abs(s_.column[place]) <= least_pivot) return false;
      // A reduced cost that is off by the tolerance must not make the dual step go backward.
      if ((falls ? 1 : -1) * s_.column[place] * s_.reduced_cost[entering] < 0) s_.reduced_cost[entering] = 0;
      if (!pivot(place, entering, (s_.basics[place].value - bound) / s_.column[place],
                 falls ? BasisStatus::at_upper : BasisStatus::at_lower)) {
        return false;
      }
    }
    return true;
  }

  bool run_primal() {
    const auto room = [&](int place, bool falls) {
      const Basic& basic = s_.basics[place];
      return falls ? basic.value - basic.lower : basic.upper - basic.value;
    };
    while (true) {
      const int entering = variables_.most_improving(s_.reduced_cost, tolerance_);
      if (entering < 0) return true;
      const double direction = s_.reduced_cost[entering] < 0 ? 1 : -1;
      load_column(entering);
      const double range = variables_.upper[entering] - variables_.lower[entering];
      const auto [place, length] = primal_ratio_test(column_, direction, range, tolerance_, room);
      if (!std::isfinite(length)) return false;
      if (place < 0) {
        flip(std::span(&entering, 1));
        if (!count_pivot()) return false;
        continue;
      }
      load_row(place);
      if (!pivot(place, entering, direction * length,
                 direction * s_.column[place] > 0 ? BasisStatus::at_lower : BasisStatus::at_upper)) {
        return false;
      }
    }
  }

  SparseSimplex& owner_;
  const double tolerance_;
  WorkingSpace& s_;
  const Program& program_ = owner_.program_;
  Basis& status_ = owner_.status_;
  BasisFactors& factors_ = owner_.factors_;
  SimplexVariables& variables_ = s_.variables;
  const int columns_ = program_.columns();
  int pivots_ = 0;
  bool basis_was_singular_ = false;
  int restarts_ = 0;

  // The nonzeros of the pivot's column, and of its row of the inverse, by place.
  std::span<const Term> column_, inverse_row_;
  double row_norm_ = 0;  // Squared, of the inverse's row.
};

SparseSimplex::SparseSimplex(const Program& program, Basis basis, const SolverOptions& options)
    : program_(program), options_(options), status_(std::move(basis)), weights_(status_.size(), 1) {}

void SparseSimplex::note_new_row() {
  status_.push_back(BasisStatus::basic);
  weights_.push_back(1);
  matrix_stale_ = true;
}

// Removing a binding row leaves one basic variable too many. The next factorization drops one.
void SparseSimplex::note_removal_of(int row) {
  status_.erase(status_.begin() + program_.columns() + row);
  weights_.erase(weights_.begin() + program_.columns() + row);
  matrix_stale_ = factors_stale_ = true;
}

bool SparseSimplex::run(double tolerance, const Separation& separate, Solution& solution) {
  thread_local WorkingSpace space;
  return Run(*this, tolerance, space).solve(separate, solution);
}

}  // namespace pfsddp::lp
