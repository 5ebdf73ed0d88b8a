#include "lp/bound_tightening.hpp"

#include <algorithm>
#include <cmath>

#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

// Each sweep follows one more link in a chain of rows. Bounds may also shrink for ever, so a sweep counts
// only if it halves some bound's size. Both are round figures.
constexpr int most_sweeps = 20;
constexpr double telling_share = 0.5;

// For the side  sign x (row i) <= limit.  Returns whether a bound improved by a telling amount.
bool tighten_by_side(Program& program, int i, double sign, double limit) {
  if (!std::isfinite(limit)) return false;
  const auto least_of = [&](const Term& term) {
    const double rate = sign * term.value;
    return rate == 0 ? 0 : rate * (rate > 0 ? program.column_lower : program.column_upper)[term.column];
  };
  // The term of largest size is kept apart, so that it is never subtracted from a sum that it has swamped.
  const Term* largest = nullptr;
  for (const Term& term : program.row(i)) {
    if (largest == nullptr || std::abs(least_of(term)) > std::abs(least_of(*largest))) largest = &term;
  }
  if (largest == nullptr) return false;
  double rest = 0;
  double rest_size = std::abs(limit);
  for (const Term& term : program.row(i)) {
    if (&term == largest) continue;
    rest += least_of(term);
    rest_size += std::abs(least_of(term));
  }

  bool improved = false;
  for (const Term& term : program.row(i)) {
    const double rate = sign * term.value;
    const double others = &term == largest ? rest : rest + least_of(*largest) - least_of(term);
    if (rate == 0 || !std::isfinite(others)) continue;
    const double size = &term == largest ? rest_size : rest_size + std::abs(least_of(*largest));
    const double implied = (limit - others + tolerance * (1 + size)) / rate;
    double& bound = (rate > 0 ? program.column_upper : program.column_lower)[term.column];
    const double opposite = (rate > 0 ? program.column_lower : program.column_upper)[term.column];
    // Bounds that cross would prove the program infeasible, which is left to the solver.
    const double tighter = rate > 0 ? std::max(implied, opposite) : std::min(implied, opposite);
    if (rate > 0 ? tighter >= bound : tighter <= bound) continue;
    improved = improved || !(std::abs(bound - tighter) < telling_share * std::abs(bound));
    bound = tighter;
  }
  return improved;
}

}  // namespace

void tighten_bounds(Program& program) {
  bool improved = true;
  for (int sweep = 0; improved && sweep < most_sweeps; ++sweep) {
    improved = false;
    for (int i = 0; i < program.rows(); ++i) {
      improved |= tighten_by_side(program, i, 1, program.row_upper[i]);
      improved |= tighten_by_side(program, i, -1, -program.row_lower[i]);
    }
  }
}

}  // namespace pfsddp::lp
