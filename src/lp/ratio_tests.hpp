// The ratio tests of the dual and of the primal simplex method. Both are Harris's: of the variables that a
// step reaches within half the tolerance, the one with the largest pivot is taken.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/simplex_variables.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {

// The test with long steps: a variable that can go to its other bound and still leave some infeasibility
// does so, and the step goes on past it.
class DualRatioTest {
 public:
  struct Step {
    const SimplexVariables& variables;
    std::span<const double> reduced_cost;
    double excess;  // Of the leaving variable over its bound. It is negative below a lower bound.
    double tolerance;
  };

  // Given the pivot's row, by its nonzeros or in full. Both return -1 if no variable can enter.
  int entering(const Step& step, std::span<const Term> row);
  int entering(const Step& step, std::span<const double> row);

  // The variables that the last step went past.
  [[nodiscard]] std::span<const int> flips() const { return flips_; }

 private:
  struct Candidate {
    int variable = 0;
    double ratio = 0;   // The dual step at which its reduced cost is zero.
    double reach = 0;   // That at which it is past zero by half the tolerance.
    double rate = 0;    // The size of its entry in the row.
    double relief = 0;  // The infeasibility that it removes on its way to its other bound.
  };

  int choose(const Step& step, std::span<Candidate> candidates);

  std::vector<Candidate> candidates_;
  std::vector<int> flips_;
  std::vector<Term> shortlist_;
  std::vector<double> ratios_;
};

struct PrimalStep {
  int place = -1;  // Of the leaving variable. -1 if the entering one reaches the end of its range first.
  double length = 0;
};

// The entering variable moves in `direction`, which is 1 or -1, by at most `range`. `column` holds the
// nonzeros of its solved column, by place. `room(place, falls)` is how far that basic variable is from the
// bound ahead.
PrimalStep primal_ratio_test(std::span<const Term> column, double direction, double range, double tolerance,
                             const auto& room) {
  const auto length_to = [&](const Term& entry, double slack) {
    if (std::abs(entry.value) <= least_pivot) return unlimited;
    return (std::max(0.0, room(entry.column, direction * entry.value > 0)) + slack) / std::abs(entry.value);
  };
  double reach = unlimited;
  for (const Term& entry : column) reach = std::min(reach, length_to(entry, tolerance / 2));
  if (range <= reach) return {-1, range};
  Term leaving;
  for (const Term& entry : column) {
    if (length_to(entry, 0) <= reach && std::abs(entry.value) > std::abs(leaving.value)) leaving = entry;
  }
  return {leaving.column, length_to(leaving, 0)};
}

}  // namespace pfsddp::lp
