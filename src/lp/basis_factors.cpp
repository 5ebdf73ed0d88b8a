#include "lp/basis_factors.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

// A pivot must be at least this share of the largest entry that could be chosen: the usual trade between
// stability and sparsity.
constexpr double pivot_threshold = 0.1;

// The basis is factorized again when the number of updates times their terms passes this multiple of the
// factors' size. The first is in proportion to the work that the updates have added so far. It is a round
// figure.
constexpr int update_work = 60;

void mark_nonempty(const SparseVectors& vectors, Marks& marks) {
  marks.reset(vectors.size());
  for (int p = 0; p < vectors.size(); ++p) marks.assign(p, !vectors[p].empty());
}

}  // namespace

// One factorization. Columns and rows with a single entry go first, as they cause no fill. What is left is
// eliminated column by column, shortest first, each on the shortest row whose entry is large enough.
class BasisFactors::Elimination {
 public:
  void run(BasisFactors& factors, const Program& program, const SparseVectors& columns,
           std::span<const int> candidates) {
    factors_ = &factors;
    program_ = &program;
    columns_ = &columns;
    take_activities(candidates);
    count_entries(candidates);
    take_column_singletons();
    take_row_singletons();
    eliminate_nucleus();
    for (int i = 0; i < program.rows(); ++i) {
      if (is_open(i)) pivot(program.columns() + i, i, -1);
    }
  }

 private:
  static constexpr int done = -1;  // In place of a column's count.

  [[nodiscard]] bool is_open(int row) const { return factors_->place_of_row_[row] < 0; }

  // Ends the columns of L and U that have been written. Their terms hold rows, until all have their places.
  void pivot(int variable, int row, double value) {
    factors_->place_of_row_[row] = count(factors_->basic_);
    factors_->basic_.push_back(variable);
    factors_->row_at_.push_back(row);
    factors_->inverse_diagonal_.push_back(1 / value);
    factors_->upper_.columns.end_vector();
    factors_->lower_.columns.end_vector();
  }

  void take_activities(std::span<const int> candidates) {
    for (const int variable : candidates) {
      if (variable >= program_->columns()) pivot(variable, variable - program_->columns(), -1);
    }
  }

  void count_entries(std::span<const int> candidates) {
    column_count_.assign(program_->columns(), done);
    row_count_.assign(program_->rows(), 0);
    open_columns_.clear();
    for (const int j : candidates) {
      if (j >= program_->columns()) continue;
      int entries = 0;
      for (const Term& term : (*columns_)[j]) {
        entries += is_open(term.column) ? 1 : 0;
        ++row_count_[term.column];
      }
      column_count_[j] = entries;
      open_columns_.push_back(j);
    }
  }

  // For a column that no earlier column of L changes.
  void pivot_unchanged(int j, int row, double value) {
    for (const Term& term : (*columns_)[j]) {
      --row_count_[term.column];
      if (term.column == row) continue;
      if (is_open(term.column)) {
        factors_->lower_.columns.terms.push_back({term.column, term.value / value});
      } else {
        factors_->upper_.columns.terms.push_back({term.column, term.value / value});
      }
    }
    column_count_[j] = done;
    pivot(j, row, value);
  }

  void take_column_singletons() {
    pending_.clear();
    std::ranges::copy_if(open_columns_, std::back_inserter(pending_),
                         [&](int j) { return column_count_[j] == 1; });
    for (int k = 0; k < count(pending_); ++k) {
      const int j = pending_[k];
      if (column_count_[j] != 1) continue;
      const Term entry =
          *std::ranges::find_if((*columns_)[j], [&](const Term& term) { return is_open(term.column); });
      if (std::abs(entry.value) <= least_pivot) continue;
      pivot_unchanged(j, entry.column, entry.value);
      if (row_count_[entry.column] == 0) continue;
      for (const Term& term : program_->row(entry.column)) {
        if (column_count_[term.column] <= 0 || term.value == 0) continue;
        if (--column_count_[term.column] == 1) pending_.push_back(term.column);
      }
    }
  }

  void take_row_singletons() {
    pending_.clear();
    for (int i = 0; i < program_->rows(); ++i) {
      if (row_count_[i] == 1 && is_open(i)) pending_.push_back(i);
    }
    for (int k = 0; k < count(pending_); ++k) {
      const int i = pending_[k];
      if (row_count_[i] != 1) continue;
      const Term entry = *std::ranges::find_if(program_->row(i), [&](const Term& term) {
        return column_count_[term.column] != done && term.value != 0;
      });
      if (std::abs(entry.value) <= least_pivot) continue;
      pivot_unchanged(entry.column, i, entry.value);
      for (const Term& term : (*columns_)[entry.column]) {
        if (row_count_[term.column] == 1 && is_open(term.column)) pending_.push_back(term.column);
      }
    }
  }

  // Puts the column into `work_`, with the nucleus's columns of L applied, and lists its rows in `pending_`.
  void load_eliminated(int j, int first_place) {
    pending_.clear();
    const auto add = [&](int row, double value) {
      if (listed_[row] == 0) pending_.push_back(row);
      listed_[row] = 1;
      work_[row] += value;
    };
    for (const Term& term : (*columns_)[j]) {
      add(term.column, term.value);
      --row_count_[term.column];
    }
    for (int p = first_place; p < count(factors_->basic_); ++p) {
      const double factor = work_[factors_->row_at_[p]];
      if (factor == 0) continue;
      for (const Term& term : factors_->lower_.columns[p]) add(term.column, -factor * term.value);
    }
  }

  // -1 if the column depends on those before it.
  [[nodiscard]] int choose_row() const {
    double largest = 0;
    for (const int i : pending_) largest = is_open(i) ? std::max(largest, std::abs(work_[i])) : largest;
    int chosen = -1;
    for (const int i : pending_) {
      if (!is_open(i) || std::abs(work_[i]) < std::max(pivot_threshold * largest, least_pivot)) continue;
      if (chosen < 0 || row_count_[i] < row_count_[chosen]) chosen = i;
    }
    return chosen;
  }

  void eliminate_nucleus() {
    std::erase_if(open_columns_, [&](int j) { return column_count_[j] == done; });
    std::ranges::sort(open_columns_, {}, [&](int j) { return std::pair(column_count_[j], j); });
    work_.assign(program_->rows(), 0);
    listed_.assign(program_->rows(), 0);
    const int first_place = count(factors_->basic_);
    for (const int j : open_columns_) {
      load_eliminated(j, first_place);
      const int row = choose_row();
      const double value = row < 0 ? 0 : work_[row];
      for (const int i : pending_) {
        const double entry = std::exchange(work_[i], 0);
        listed_[i] = 0;
        if (row < 0 || i == row || std::abs(entry) <= drop_tolerance) continue;
        if (is_open(i)) {
          factors_->lower_.columns.terms.push_back({i, entry / value});
        } else {
          factors_->upper_.columns.terms.push_back({i, entry / value});
        }
      }
      if (row >= 0) pivot(j, row, value);
    }
  }

  BasisFactors* factors_ = nullptr;
  const Program* program_ = nullptr;
  const SparseVectors* columns_ = nullptr;
  std::vector<int> column_count_, row_count_;  // Of entries in open rows, and in open columns.
  std::vector<int> open_columns_, pending_;
  std::vector<double> work_;
  std::vector<char> listed_;
};

void BasisFactors::factorize(const Program& program, const SparseVectors& columns,
                             std::span<const int> candidates) {
  for (std::vector<int>* list : {&basic_, &row_at_, &update_places_}) list->clear();
  for (SparseVectors* vectors : {&upper_.columns, &lower_.columns, &updates_}) vectors->clear();
  inverse_diagonal_.clear();
  inverse_pivots_.clear();
  row_updates_ = 0;
  place_of_row_.assign(program.rows(), -1);

  thread_local Elimination elimination;  // Only for its working space.
  elimination.run(*this, program, columns, candidates);

  lower_.index(place_of_row_);
  upper_.index(place_of_row_);
  updates_reading_.assign(program.rows(), 0);
}

void BasisFactors::Triangle::index(std::span<const int> place_of_row) {
  for (Term& term : columns.terms) term.column = place_of_row[term.column];
  transpose(columns.start, columns.terms, columns.size(), rows);
  column_of.resize(columns.terms.size());
  for (int p = 0; p < columns.size(); ++p) {
    for (int k = columns.start[p]; k < columns.start[p + 1]; ++k) column_of[k] = p;
  }
  mark_nonempty(columns, has_column);
  mark_nonempty(rows, has_row);
}

double BasisFactors::gather(int update, const auto& x) const {
  double sum = x[update_places_[update]];
  for (const Term& term : updates_[update]) sum -= term.value * x[term.column];
  return sum * inverse_pivots_[update];
}

void BasisFactors::solve(MarkedVector& x) const {
  x.marks().ascend(lower_.has_column, [&](int p) { x.add(lower_.columns[p], -x[p]); });
  x.marks().descend(upper_.has_column, [&](int p) { x.add(upper_.columns[p], -x[p]); });
  x.multiply(inverse_diagonal_);
  for (int k = 0; k < count(update_places_); ++k) {
    const int p = update_places_[k];
    if (is_row_update(k)) {
      x.set(p, gather(k, x));
    } else if (x[p] != 0) {
      x.set(p, x[p] * inverse_pivots_[k]);
      x.add(updates_[k], -x[p]);
    }
  }
}

void BasisFactors::solve(std::span<double> x) const {
  const auto eliminate = [&](const Triangle& triangle, int k) {
    const Term& term = triangle.columns.terms[k];
    x[term.column] -= term.value * x[triangle.column_of[k]];
  };
  for (int k = 0; k < count(lower_.column_of); ++k) eliminate(lower_, k);
  for (int k = count(upper_.column_of) - 1; k >= 0; --k) eliminate(upper_, k);
  std::ranges::transform(x, inverse_diagonal_, x.begin(), std::multiplies{});
  for (int k = 0; k < count(update_places_); ++k) {
    double& own = x[update_places_[k]];
    if (is_row_update(k)) {
      own = gather(k, x);
    } else if (own != 0) {
      const double factor = own *= inverse_pivots_[k];
      for (const Term& term : updates_[k]) x[term.column] -= factor * term.value;
    }
  }
}

void BasisFactors::solve_transposed(MarkedVector& y) const {
  Marks::Word pending = 0;
  y.marks().for_each([&](int p) { pending |= updates_reading_[p]; });
  while (pending != 0) {
    const int k = std::bit_width(pending) - 1;
    const int p = update_places_[k];
    if (is_row_update(k)) {
      y.add(updates_[k], -y[p]);
      for (const Term& term : updates_[k]) pending |= updates_reading_[term.column];
    } else {
      y.set(p, gather(k, y));
      pending |= updates_reading_[p];
    }
    pending &= (Marks::Word{1} << static_cast<unsigned>(k)) - 1;
  }
  y.multiply(inverse_diagonal_);
  y.marks().ascend(upper_.has_row, [&](int p) {
    if (std::abs(y[p]) > drop_tolerance) y.add(upper_.rows[p], -y[p]);
  });
  y.marks().descend(lower_.has_row, [&](int p) { y.add(lower_.rows[p], -y[p]); });
}

void BasisFactors::exchange(int place, int entering, std::span<const Term> column, double pivot) {
  for (const Term& term : column) {
    if (term.column != place) updates_.terms.push_back(term);
    updates_reading_[term.column] |= Marks::Word{1} << update_places_.size();
  }
  updates_.end_vector();
  update_places_.push_back(place);
  inverse_pivots_.push_back(1 / pivot);
  basic_[place] = entering;
}

// [B 0; a -1] x = b  gives the last place  a'x - b,  once the others are solved.
void BasisFactors::add_row(int variable, std::span<const Term> on_basis) {
  const int place = count(basic_);
  basic_.push_back(variable);
  row_at_.push_back(place);
  place_of_row_.push_back(place);
  inverse_diagonal_.push_back(-1);
  for (Triangle* triangle : {&lower_, &upper_}) {
    triangle->has_column.extend(place + 1);
    triangle->has_row.extend(place + 1);
  }
  updates_reading_.push_back(Marks::Word{1} << update_places_.size());
  row_updates_ |= updates_reading_.back();
  for (const Term& term : on_basis) updates_.terms.push_back({term.column, -term.value});
  updates_.end_vector();
  update_places_.push_back(place);
  inverse_pivots_.push_back(1);
}

bool BasisFactors::is_worn() const {
  const int size = count(basic_) + count(upper_.columns.terms) + count(lower_.columns.terms);
  return update_places_.size() >= Marks::width ||
         std::int64_t{count(update_places_)} * count(updates_.terms) > std::int64_t{update_work} * size;
}

}  // namespace pfsddp::lp
