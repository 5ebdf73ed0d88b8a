// A row of the basis inverse times [A  -I], for the sparse simplex. Most such rows have a few entries, and
// are held as a list. One that meets a constraint which couples the whole program is nearly full, and vector
// instructions then pass over all of it in less time than a list would take.
#pragma once

#include <span>
#include <vector>

#include "lp/program.hpp"
#include "lp/ratio_tests.hpp"

namespace pfsddp::lp {

class PivotRow {
 public:
  // `weights` are the nonzeros of the inverse's row, by row of the program.
  void load(const Program& program, std::span<const Term> weights);

  [[nodiscard]] bool is_full() const { return is_full_; }
  int entering(DualRatioTest& test, const DualRatioTest::Step& step) const {
    return is_full_ ? test.entering(step, entries_) : test.entering(step, nonzeros_);
  }
  // reduced_cost -= step x the row. That uses the row up.
  void subtract_from(std::span<double> reduced_cost, double step);

 private:
  bool is_full_ = false;
  std::vector<double> entries_;  // All zero, unless the row is full.
  std::span<const Term> nonzeros_;
  std::vector<Term> terms_;
};

}  // namespace pfsddp::lp
