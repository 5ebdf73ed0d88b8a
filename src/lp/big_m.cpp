#include "lp/big_m.hpp"

#include <algorithm>
#include <cmath>

#include "lp/bound_tightening.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

// 0 for a continuous column.
std::vector<double> steps_by_column(const Program& program, std::span<const IntegerColumn> integers) {
  std::vector<double> steps(program.columns());
  for (const auto& [column, step] : integers) steps[column] = step;
  return steps;
}

// For the side  sign x row <= limit,  and its term a z. With z at the bound where a z is largest, the rest of
// the row has some room. One step from there, it needs no more than its excess over that room. Returns
// whether that is much less than a step gave.
bool tighten_term(const Program& implied, std::span<Term> row, Term& term, double step, double sign,
                  double& limit) {
  const double rate = sign * term.value;
  const double end = rate > 0 ? step * std::floor(implied.column_upper[term.column] / step + whole_tolerance)
                              : step * std::ceil(implied.column_lower[term.column] / step - whole_tolerance);
  double rest = 0;
  double size = 0;
  for (const Term& other : row) {
    if (&other == &term || other.value == 0) continue;
    const double most = sign * other.value *
                        (sign * other.value > 0 ? implied.column_upper : implied.column_lower)[other.column];
    rest += most;
    size += std::abs(most);
  }
  const double room = sign * limit - rate * end;
  const double needed = rest - room + tolerance * size;
  // A row that never binds stays as it is, since a coefficient near zero would only be noise.
  const bool binds = rest - room > whole_tolerance * size;
  if (!std::isfinite(room) || !binds || !(needed < std::abs(rate) * step / 2)) return false;
  term.value = std::copysign(needed / step, term.value);
  limit = sign * room + term.value * end;
  return true;
}

}  // namespace

Program with_tight_coefficients(Program program, std::span<const IntegerColumn> integers) {
  const std::vector<double> steps = steps_by_column(program, integers);
  Program implied = program;
  tighten_bounds(implied);
  for (int i = 0; i < program.rows(); ++i) {
    const bool is_upper = std::isfinite(program.row_upper[i]);
    if (is_upper == std::isfinite(program.row_lower[i])) continue;
    double& limit = (is_upper ? program.row_upper : program.row_lower)[i];
    const std::span<Term> row = std::span(program.terms).subspan(program.row_start[i], program.row(i).size());
    bool changed = false;
    double largest = 0;
    for (Term& term : row) {
      const double step = steps[term.column];
      if (step == 0) largest = std::max(largest, std::abs(term.value));
      if (step == 0 || !tighten_term(implied, row, term, step, is_upper ? 1 : -1, limit)) continue;
      changed = true;
      // The new row rests on the implied bounds, which the old one may have helped to imply.
      for (const auto& [j, value] : row) {
        program.column_lower[j] = implied.column_lower[j];
        program.column_upper[j] = implied.column_upper[j];
      }
    }
    // The row was scaled for its large coefficient.
    if (!changed || largest == 0 || largest >= 1) continue;
    for (Term& term : row) term.value /= largest;
    limit /= largest;
  }
  return program;
}

bool has_big_m(const Program& program, std::span<const IntegerColumn> integers) {
  const std::vector<double> steps = steps_by_column(program, integers);
  for (int i = 0; i < program.rows(); ++i) {
    double of_a_step = 0;
    double continuous = 0;
    for (const auto& [column, value] : program.row(i)) {
      of_a_step = std::max(of_a_step, std::abs(value) * steps[column]);
      if (steps[column] == 0) continuous = std::max(continuous, std::abs(value));
    }
    if (continuous > 0 && of_a_step > big_m_ratio * continuous) return true;
  }
  return false;
}

}  // namespace pfsddp::lp
