// A simplex basis as sparse LU factors, with an elementary matrix for each later pivot.
//
// The matrix is [A  -I]: row i's activity is variable `columns + i`. Factorizing orders the basis so that the
// variable at place p is pivoted in step p, on the row whose place is p too. So every vector here is
// indexed by place.
#pragma once

#include <span>
#include <vector>

#include "lp/marked_vector.hpp"
#include "lp/program.hpp"
#include "lp/sparse_vectors.hpp"

namespace pfsddp::lp {

class BasisFactors {
 public:
  // `candidates` are the variables that should be basic. Where they are too many, too few or dependent, some
  // are left out, and activities take their places.
  void factorize(const Program& program, const SparseVectors& columns, std::span<const int> candidates);

  // By place.
  [[nodiscard]] const std::vector<int>& basic() const { return basic_; }
  [[nodiscard]] int row_at(int place) const { return row_at_[place]; }
  [[nodiscard]] int place_of_row(int row) const { return place_of_row_[row]; }

  // Each replaces a right-hand side b by the solution.
  void solve(MarkedVector& x) const;             // B x = b.
  void solve_transposed(MarkedVector& y) const;  // B'y = b.
  // B x = b, for a b with many nonzeros. It passes over all of the factors, with hardly a branch.
  void solve(std::span<double> x) const;

  // `entering` takes `place`. `column` holds the nonzeros of its solved column, and `pivot` is that at
  // `place`.
  void exchange(int place, int entering, std::span<const Term> column, double pivot);

  // The program has a new last row, whose activity is `variable` and takes a new last place. `on_basis` holds
  // the row's terms on basic variables, by place. The factors must not be worn.
  void add_row(int variable, std::span<const Term> on_basis);

  // Whether the updates now cost more than factorizing again would.
  [[nodiscard]] bool is_worn() const;

 private:
  class Elimination;

  struct Triangle {
    SparseVectors columns, rows;
    std::vector<int> column_of;  // By term of `columns`.
    Marks has_column, has_row;   // The places at which they are not empty.

    // Given the columns, whose terms hold the program's rows.
    void index(std::span<const int> place_of_row);
  };

  [[nodiscard]] bool is_row_update(unsigned k) const { return (row_updates_ >> k & 1U) != 0; }
  [[nodiscard]] double gather(int update, const auto& x) const;

  std::vector<int> basic_, row_at_, place_of_row_;
  // B = L U D, with ones on the diagonals of L and U. Only the entries off the diagonal are held.
  std::vector<double> inverse_diagonal_;
  Triangle lower_, upper_;

  // The update for a pivot divides one place by it, and subtracts multiples of the result from others. That
  // for a new row is the transpose of such a one: it subtracts multiples of other places from its own.
  SparseVectors updates_;
  std::vector<int> update_places_;
  std::vector<double> inverse_pivots_;
  Marks::Word row_updates_ = 0;  // A bit for each update of the second kind.
  // By place: a bit for each update that reads it in a transposed solve.
  std::vector<Marks::Word> updates_reading_;
};

}  // namespace pfsddp::lp
