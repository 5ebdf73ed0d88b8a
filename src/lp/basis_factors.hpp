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

  // `entering` takes `place`. `column` holds the nonzeros of its solved column, and `pivot` is that at
  // `place`.
  void exchange(int place, int entering, std::span<const Term> column, double pivot);

  // Whether the updates now cost more than factorizing again would.
  [[nodiscard]] bool is_worn() const;

 private:
  class Elimination;

  struct Triangle {
    SparseVectors columns, rows;
    Marks has_column, has_row;  // The places at which they are not empty.

    // Given the columns, whose terms hold the program's rows.
    void index(std::span<const int> place_of_row);
  };

  std::vector<int> basic_, row_at_, place_of_row_;
  // B = L U D, with ones on the diagonals of L and U. Only the entries off the diagonal are held.
  std::vector<double> inverse_diagonal_;
  Triangle lower_, upper_;

  // Each update divides one place by a pivot, and subtracts multiples of the result from others.
  SparseVectors updates_;
  std::vector<int> update_places_;
  std::vector<double> inverse_pivots_;
  std::vector<Marks::Word> updates_reading_;  // By place: a bit for each update whose column holds it.
};

}  // namespace pfsddp::lp
