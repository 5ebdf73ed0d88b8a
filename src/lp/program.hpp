// A linear program as plain data, and what solving it gives.
//
//   minimise cost'z   s.t.   row_lower <= A z <= row_upper,   column_lower <= z <= column_upper
//
// Signs: a row's dual, and a column's reduced cost, is the rise of the optimum per unit rise of the bound
// that holds it. It is positive at a lower bound and negative at an upper one.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "base/index.hpp"

namespace pfsddp::lp {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

struct Term {
  int column = 0;
  double value = 0;
};

struct Program {
  std::vector<double> cost{}, column_lower{}, column_upper{};
  std::vector<double> row_lower{}, row_upper{};
  std::vector<int> row_start{0};  // Row i is terms[row_start[i]] to terms[row_start[i + 1] - 1].
  std::vector<Term> terms{};      // No column repeats in a row.

  [[nodiscard]] int columns() const { return count(cost); }
  [[nodiscard]] int rows() const { return count(row_lower); }
  [[nodiscard]] std::span<const Term> row(int i) const {
    return std::span(terms).subspan(row_start[i], row_start[i + 1] - row_start[i]);
  }

  // Both return the index of what they add.
  int add_column(double lower, double upper, double unit_cost = 0) {
    column_lower.push_back(lower);
    column_upper.push_back(upper);
    cost.push_back(unit_cost);
    return columns() - 1;
  }
  int add_row(double lower, double upper, const std::vector<Term>& row_terms) {
    row_lower.push_back(lower);
    row_upper.push_back(upper);
    terms.insert(terms.end(), row_terms.begin(), row_terms.end());
    row_start.push_back(count(terms));
    return rows() - 1;
  }
};

// One number of a program, replaced.
struct Edit {
  enum class Kind { cost, column_lower, column_upper, row_lower, row_upper, coefficient };
  Kind kind = Kind::cost;
  int position = 0;  // A column, a row, or an index into Program::terms.
  double value = 0;
};

struct Solution {
  std::vector<double> primal{};
  std::vector<double> dual{};
  std::vector<double> reduced_cost{};
  double objective = 0;  // cost'primal
  double bound = 0;  // The dual objective. Cuts rest on it: it is valid even where `primal` is not optimal.
};

// For a program whose rows are generated as they are needed. Given the values of the columns, it adds to the
// solver some rows that they violate, and returns whether it did. An empty one adds none.
using Separation = std::function<bool(std::span<const double>)>;

// The number that `edit` would replace.
double value_before(const Program& program, const Edit& edit);

void apply(const Edit& edit, Program& program);

// `rows` ascend. Later rows move up.
void remove_rows(std::span<const int> rows, Program& program);

// The edits that turn `from` into `to`, which has the same pattern.
std::vector<Edit> edits_between(const Program& from, const Program& to);

// The first phase of the simplex method: the same program with no cost of its own, where each of `rows` may
// be violated at 1 per unit. Its rows and first columns are those of `program`, and each row's own terms
// come first.
Program with_elastic_rows(const Program& program, std::span<const int> rows);

}  // namespace pfsddp::lp
