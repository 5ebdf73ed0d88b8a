#include "lp/sparse_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/split_mix.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {

struct SparseSimplex::Basic {
  double value = 0;
  double lower = 0;
  double upper = 0;
  double weight = 1;
  double steepness = 0;  // The square of its infeasibility, over its weight.
};

struct SparseSimplex::Candidate {
  int variable = 0;
  double rate = 0;   // How fast its reduced cost nears zero.
  double ratio = 0;  // The dual step at which it gets there.
  double reach = 0;  // That at which it is past zero by half the tolerance.
};

// What one run needs and no later one does. Each thread has one, which stays in its cache.
struct SparseSimplex::WorkingSpace {
  // By variable.
  std::vector<double> lower, upper, value, cost, reduced_cost;
  std::vector<double> spread;  // A fixed number in [1, 2).
  std::vector<double> range;   // How far a nonbasic variable can move. It is 0 for a basic one.
  MarkedVector row;
  // By place.
  std::vector<Basic> basics;
  Marks infeasible;
  MarkedVector inverse_row, column, other;

  std::vector<Candidate> candidates;
  std::vector<int> variables;
};

class SparseSimplex::Run {
 public:
  Run(SparseSimplex& owner, double tolerance, WorkingSpace& space)
      : program_(owner.program_),
        status_(owner.status_),
        weights_(owner.weights_),
        columns_of_(owner.columns_),
        factors_(owner.factors_),
        stop_(owner.stop_),
        tolerance_(tolerance),
        s_(space) {}

  bool solve(bool factorize_first, Solution& solution) {
    load_bounds();
    if (factorize_first || factors_.is_worn()) factorize();
    load_places();
    set_costs(true);
    price();
    place_nonbasics();
    correct_basic_values();
    bool solved = run_dual();
    if (solved) {
      set_costs(false);
      price();
      const int before = pivots_;
      solved = run_primal();
      if (solved && pivots_ > before) price();  // Pivots do not update the reduced costs of fixed variables.
    }
    store_weights();
    if (!solved) return false;
    store_values();
    correct_basic_values();

    solution.primal.assign(s_.value.begin(), s_.value.begin() + columns_);
    solution.dual.assign(s_.reduced_cost.begin() + columns_, s_.reduced_cost.end());
    return true;
  }

 private:
  [[nodiscard]] double value_at(int j, BasisStatus status) const {
    return status == BasisStatus::at_lower ? s_.lower[j] : status == BasisStatus::at_upper ? s_.upper[j] : 0;
  }

  void load_bounds() {
    s_.lower = program_.column_lower;
    s_.lower.insert(s_.lower.end(), program_.row_lower.begin(), program_.row_lower.end());
    s_.upper = program_.column_upper;
    s_.upper.insert(s_.upper.end(), program_.row_upper.begin(), program_.row_upper.end());
    s_.value.resize(variables_);
    s_.range.resize(variables_);
    s_.row.reset(variables_);
    for (MarkedVector* by_place : {&s_.inverse_row, &s_.column, &s_.other}) by_place->reset(rows_);
    s_.infeasible.reset(rows_);
    for (int j = count(s_.spread); j < variables_; ++j)
      s_.spread.push_back(1 + std::ldexp(static_cast<double>(split_mix_64(j) >> 11U), -53));
  }

  // Returns whether the basis stayed as it was.
  bool factorize() {
    s_.variables.clear();
    for (int j = 0; j < variables_; ++j) {
      if (status_[j] == BasisStatus::basic) s_.variables.push_back(j);
    }
    factors_.factorize(program_, columns_of_, s_.variables);
    const bool same =
        std::ranges::all_of(factors_.basic(), [&](int j) { return status_[j] == BasisStatus::basic; }) &&
        count(s_.variables) == rows_;
    if (same) return true;
    for (const int j : s_.variables) status_[j] = BasisStatus::at_lower;
    for (const int j : factors_.basic()) status_[j] = BasisStatus::basic;
    return false;
  }

  void set_basic_value(int place, double value) {
    Basic& basic = s_.basics[place];
    basic.value = value;
    const double excess = std::max(basic.lower - value, value - basic.upper);
    basic.steepness = excess * excess / basic.weight;
    s_.infeasible.assign(place, excess > tolerance_);
  }

  void load_places() {
    s_.basics.resize(rows_);
    for (int p = 0; p < rows_; ++p) {
      const int j = factors_.basic()[p];
      s_.basics[p] = {0, s_.lower[j], s_.upper[j], weights_[j]};
    }
  }

  void store_weights() {
    for (int p = 0; p < rows_; ++p) weights_[factors_.basic()[p]] = s_.basics[p].weight;
  }

  void store_values() {
    for (int p = 0; p < rows_; ++p) s_.value[factors_.basic()[p]] = s_.basics[p].value;
  }

  // In the middle of a run. The values and reduced costs are kept. Returns whether the run can go on.
  bool refactorize() {
    store_weights();
    store_values();
    const bool same = factorize();
    load_places();
    for (int p = 0; p < rows_; ++p) set_basic_value(p, s_.value[factors_.basic()[p]]);
    return same && !(stop_ && stop_());
  }

  // Many costs are zero, and the dual simplex would stall among the ties. So each column's cost is moved a
  // little, away from the side on which it could grow without limit, and by the same amount in every run.
  void set_costs(bool perturbed) {
    s_.cost = program_.cost;
    for (int j = 0; perturbed && j < columns_; ++j) {
      const double direction = s_.lower[j] > -unlimited ? 1 : s_.upper[j] < unlimited ? -1 : 0;
      s_.cost[j] += direction * cost_perturbation * s_.spread[j];
    }
    s_.cost.resize(variables_);
  }

  // An activity's reduced cost is its row's dual.
  void price() {
    for (int p = 0; p < rows_; ++p) {
      if (const double cost = s_.cost[factors_.basic()[p]]; cost != 0) s_.other.set(p, cost);
    }
    factors_.solve_transposed(s_.other);
    s_.reduced_cost = s_.cost;
    double* const reduced = s_.reduced_cost.data();
    for (const auto [place, dual] : s_.other.take_nonzeros()) {
      const int i = factors_.row_at(place);
      if (status_[columns_ + i] == BasisStatus::basic) continue;
      reduced[columns_ + i] = dual;
      for (const Term& term : program_.row(i)) reduced[term.column] -= dual * term.value;
    }
    for (const int j : factors_.basic()) reduced[j] = 0;
  }

  // Makes the basis dual feasible, by putting each nonbasic variable at the bound that the sign of its
  // reduced cost requires. Where that bound is infinite, the cost is shifted instead.
  void place_nonbasics() {
    for (int j = 0; j < variables_; ++j) {
      BasisStatus& status = status_[j];
      s_.value[j] = 0;
      s_.range[j] = 0;
      if (status == BasisStatus::basic) continue;
      s_.range[j] = s_.upper[j] - s_.lower[j];
      double& cost = s_.reduced_cost[j];
      const bool up = cost < -tolerance_ || (cost <= tolerance_ && status == BasisStatus::at_upper);
      status = up ? BasisStatus::at_upper : BasisStatus::at_lower;
      s_.value[j] = up ? s_.upper[j] : s_.lower[j];
      if (std::isfinite(s_.value[j])) continue;
      const bool is_free = !std::isfinite(up ? s_.lower[j] : s_.upper[j]);
      status = is_free ? BasisStatus::at_zero : up ? BasisStatus::at_lower : BasisStatus::at_upper;
      s_.value[j] = value_at(j, status);
      cost = is_free ? 0 : (up ? 1 : -1) * cost_perturbation * s_.spread[j];
    }
  }

  // Adds to the basic values what makes A z equal the activities, with z as in `value`.
  void correct_basic_values() {
    const double* const value = s_.value.data();
    for (int i = 0; i < rows_; ++i) {
      double sum = value[columns_ + i];
      for (const Term& term : program_.row(i)) sum -= term.value * value[term.column];
      if (sum != 0) s_.other.set(factors_.place_of_row(i), sum);
    }
    factors_.solve(s_.other);
    for (int p = 0; p < rows_; ++p) set_basic_value(p, s_.value[factors_.basic()[p]] += s_.other[p]);
    s_.other.clear();
  }

  void add_column(int j, double factor, MarkedVector& by_place) const {
    if (j >= columns_) {
      by_place.add(factors_.place_of_row(j - columns_), -factor);
      return;
    }
    for (const Term& term : columns_of_[j])
      by_place.add(factors_.place_of_row(term.column), factor * term.value);
  }

  void load_column(int j) {
    s_.column.clear();
    add_column(j, 1, s_.column);
    factors_.solve(s_.column);
    column_ = s_.column.nonzeros();
  }

  // That row of the inverse, and of the inverse times [A  -I] on the variables that can move.
  void load_row(int place) {
    s_.inverse_row.clear();
    s_.inverse_row.set(place, 1);
    factors_.solve_transposed(s_.inverse_row);
    row_norm_ = 0;
    for (const auto [p, weight] : s_.inverse_row.nonzeros()) {
      const int i = factors_.row_at(p);
      row_norm_ += weight * weight;
      s_.row.set(columns_ + i, -weight);
      s_.row.add(program_.row(i), weight);
    }
    pivot_row_ = s_.row.take_nonzeros([range = s_.range.data()](int j) { return range[j] > 0; });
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

  // The dual ratio test. A variable that can go to its other bound and still leave some `infeasibility` does
  // so, and the step goes on past it. Of those that the step reaches together, the largest pivot enters
  // (Harris). `direction` is 1 if the leaving variable must fall. Returns -1 if nothing can enter.
  int long_step(double direction, double infeasibility) {
    std::vector<Candidate>& candidates = s_.candidates;
    candidates.resize(std::max(candidates.size(), pivot_row_.size()));
    Candidate* const first = candidates.data();
    Candidate* last = first;
    for (const auto [j, entry] : pivot_row_) {
      const double rate = direction * entry;
      *last = {j, rate};
      last += static_cast<int>(std::abs(rate) > least_pivot) &
              static_cast<int>(status_[j] != (rate > 0 ? BasisStatus::at_upper : BasisStatus::at_lower));
    }
    for (Candidate& candidate : std::span(first, last)) {
      const double inverse = 1 / candidate.rate;
      candidate.ratio = std::max(0.0, s_.reduced_cost[candidate.variable] * inverse);
      candidate.reach = candidate.ratio + tolerance_ / 2 * std::abs(inverse);
      candidate.rate = std::abs(candidate.rate);
    }
    s_.variables.clear();
    while (first != last) {
      double reach = unlimited;
      for (const Candidate& candidate : std::span(first, last)) reach = std::min(reach, candidate.reach);
      Candidate* const reached =
          std::partition(first, last, [&](const Candidate& c) { return c.ratio > reach; });
      const std::span group(reached, last);
      for (const Candidate& candidate : group) infeasibility -= candidate.rate * s_.range[candidate.variable];
      if (infeasibility <= tolerance_) {
        flip(s_.variables);
        return std::ranges::max_element(group, {}, &Candidate::rate)->variable;
      }
      for (const Candidate& candidate : group) s_.variables.push_back(candidate.variable);
      last = reached;
    }
    return -1;
  }

  void flip(std::span<const int> nonbasics) {
    if (nonbasics.empty()) return;

    for (const int j : nonbasics) {
      status_[j] = status_[j] == BasisStatus::at_lower ? BasisStatus::at_upper : BasisStatus::at_lower;
      const double before = std::exchange(s_.value[j], value_at(j, status_[j]));
      add_column(j, s_.value[j] - before, s_.other);
    }
    factors_.solve(s_.other);
    for (const auto [p, change] : s_.other.take_nonzeros()) set_basic_value(p, s_.basics[p].value - change);
  }

  // Forrest and Goldfarb's recurrence (1992). Needs the pivot's row and column.
  void update_weights(int place) {
    const double inverse_pivot = 1 / s_.column[place];
    factors_.solve(s_.inverse_row);
    for (const auto [p, entry] : column_) {
      const double ratio = entry * inverse_pivot;
      double& weight = s_.basics[p].weight;
      weight = std::max(weight + ratio * (ratio * row_norm_ - 2 * s_.inverse_row[p]), least_edge_weight);
    }
    s_.basics[place].weight = std::max(row_norm_ * inverse_pivot * inverse_pivot, least_edge_weight);
  }

  // `entering` moves by `move`, and takes `place`. Needs the pivot's row and column.
  bool pivot(int place, int entering, double move, BasisStatus leaving_status) {
    const int leaving = factors_.basic()[place];
    update_weights(place);
    for (const auto [p, entry] : column_) set_basic_value(p, s_.basics[p].value - move * entry);
    const double dual_step = s_.reduced_cost[entering] / s_.column[place];
    for (const auto [j, entry] : pivot_row_) s_.reduced_cost[j] -= dual_step * entry;
    s_.reduced_cost[entering] = 0;
    s_.reduced_cost[leaving] = -dual_step;

    status_[leaving] = leaving_status;
    s_.value[leaving] = value_at(leaving, leaving_status);
    status_[entering] = BasisStatus::basic;
    s_.range[leaving] = s_.upper[leaving] - s_.lower[leaving];
    s_.range[entering] = 0;
    s_.basics[place].lower = s_.lower[entering];
    s_.basics[place].upper = s_.upper[entering];
    set_basic_value(place, s_.value[entering] + move);
    factors_.exchange(place, entering, column_, s_.column[place]);
    return ++pivots_ < most_pivots_ && (!factors_.is_worn() || refactorize());
  }

  bool run_dual() {
    for (int place = leaving_place(); place >= 0; place = leaving_place()) {
      const bool falls = s_.basics[place].value > s_.basics[place].upper;
      const double bound = falls ? s_.basics[place].upper : s_.basics[place].lower;
      load_row(place);
      const int entering = long_step(falls ? 1 : -1, std::abs(s_.basics[place].value - bound));
      if (entering < 0) return false;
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

  // The variable whose reduced cost is furthest on the wrong side. -1 if the basis is optimal.
  [[nodiscard]] int entering_variable() const {
    int chosen = -1;
    double largest = tolerance_;
    for (int j = 0; j < variables_; ++j) {
      const double cost = s_.reduced_cost[j];
      const double gain = status_[j] == BasisStatus::at_lower   ? -cost
                          : status_[j] == BasisStatus::at_upper ? cost
                                                                : std::abs(cost);
      if (gain <= largest || s_.lower[j] == s_.upper[j]) continue;
      largest = gain;
      chosen = j;
    }
    return chosen;
  }

  // With Harris's ratio test.
  bool run_primal() {
    for (int entering = entering_variable(); entering >= 0; entering = entering_variable()) {
      const double direction = s_.reduced_cost[entering] < 0 ? 1 : -1;
      load_column(entering);
      const auto room = [&](const Term& entry, double slack) {
        const int p = entry.column;
        const double fall = direction * entry.value;
        if (std::abs(fall) <= least_pivot) return unlimited;
        const double distance =
            fall > 0 ? s_.basics[p].value - s_.basics[p].lower : s_.basics[p].upper - s_.basics[p].value;
        return (std::max(0.0, distance) + slack) / std::abs(fall);
      };
      double reach = unlimited;
      for (const Term& entry : column_) reach = std::min(reach, room(entry, tolerance_ / 2));
      if (const double range = s_.upper[entering] - s_.lower[entering]; range <= reach) {
        if (!std::isfinite(range) || ++pivots_ >= most_pivots_) return false;
        flip(std::span(&entering, 1));
        continue;
      }
      Term leaving;
      for (const Term& entry : column_) {
        if (room(entry, 0) <= reach && std::abs(entry.value) > std::abs(leaving.value)) leaving = entry;
      }
      load_row(leaving.column);
      if (!pivot(leaving.column, entering, direction * room(leaving, 0),
                 direction * leaving.value > 0 ? BasisStatus::at_lower : BasisStatus::at_upper)) {
        return false;
      }
    }
    return true;
  }

  const Program& program_;
  Basis& status_;
  std::vector<double>& weights_;
  const SparseVectors& columns_of_;
  BasisFactors& factors_;
  const std::function<bool()>& stop_;
  const double tolerance_;
  WorkingSpace& s_;
  const int columns_ = program_.columns();
  const int rows_ = program_.rows();
  const int variables_ = columns_ + rows_;
  const int most_pivots_ = 100 + 5 * rows_;  // A round figure that ends cycling.
  int pivots_ = 0;

  std::span<const Term> pivot_row_, column_;
  double row_norm_ = 0;  // Squared, of the inverse's row.
};

SparseSimplex::SparseSimplex(const Program& program, Basis basis, std::function<bool()> stop)
    : program_(program), stop_(std::move(stop)), status_(std::move(basis)), weights_(status_.size(), 1) {}

void SparseSimplex::note_new_row() {
  status_.push_back(BasisStatus::basic);
  weights_.push_back(1);
  matrix_stale_ = true;
}

// Removing a binding row leaves one basic variable too many. The next factorization drops one.
void SparseSimplex::note_removal_of(int row) {
  status_.erase(status_.begin() + program_.columns() + row);
  weights_.erase(weights_.begin() + program_.columns() + row);
  matrix_stale_ = true;
}

bool SparseSimplex::run(double tolerance, Solution& solution) {
  if (matrix_stale_) transpose(program_.row_start, program_.terms, program_.columns(), columns_);
  const bool factorize_first = matrix_stale_ || factors_stale_;
  matrix_stale_ = factors_stale_ = false;
  thread_local WorkingSpace space;
  return Run(*this, tolerance, space).solve(factorize_first, solution);
}

}  // namespace pfsddp::lp
