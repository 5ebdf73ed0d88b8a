// The inverse of a small basis, held in full.
#pragma once

#include <span>
#include <vector>

#include "lp/program.hpp"

namespace pfsddp::lp {

// The matrix is [A  -I]: row i's activity is a variable of its own. Row p of the inverse belongs to the
// variable at place p of the basis.
class Inverse {
 public:
  // Of the basis of all activities.
  void reset(int rows);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] std::span<const double> row(int place) const {
    return {&numbers_[place * stride_], static_cast<std::size_t>(size_)};
  }

  // result = inverse x column. A term's `column` is here a row of the program.
  void times_sparse(std::span<const Term> column, std::vector<double>& result) const;
  // The same for a full column, which this pads with zeros.
  void times(std::vector<double>& column, std::vector<double>& result) const;
  [[nodiscard]] double squared_norm(int place) const;  // Of that row.

  // The variable whose `times_sparse` is `entering` takes `place`.
  void pivot(int place, std::span<const double> entering);

  // A new last row, with these coefficients on the basic variables by place. Its activity takes the last
  // place.
  void add_row(std::span<const Term> on_basis);
  // Removes a row whose activity is basic at `place`. The last place moves there.
  void remove_row(int row, int place);

 private:
  void make_room(int rows);

  int size_ = 0;
  int stride_ = 0;
  std::vector<double> numbers_;  // Zero beyond `size_`.
};

}  // namespace pfsddp::lp
