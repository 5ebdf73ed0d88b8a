// What the experiments on one problem share.
#pragma once

#include <functional>
#include <map>

#include "engine/analysis/subtree_lp.hpp"
#include "engine/graph/blocks.hpp"
#include "lp/solver.hpp"

namespace pfsddp::engine {

struct Inquiry {
  static constexpr int all_rows = -1;

  const Problem& problem;
  Units units{};
  Blocks blocks{};
  bool thorough = false;
  std::function<bool()> must_stop{};

  // The size up to which a subtree LP is solved whole: round figures. See `subtree_size`.
  [[nodiscard]] double small_subtree() const { return thorough ? 2e6 : 5e4; }

  // The block of a violated row, or `all_rows` if the problem has no blocks.
  [[nodiscard]] int block_of(const RowViolation& violation) const {
    return blocks.count == 0 ? all_rows : blocks.of_row[violation.stage][violation.row];
  }

  [[nodiscard]] RowFilter rows_of(int block) const {
    return [this, block](int stage, RowIndex row) {
      return block == all_rows || blocks.of_row[stage][row] == block;
    };
  }

  [[nodiscard]] EntityIndex constraint_of(const RowViolation& violation) const {
    return problem.stages[violation.stage].rows[violation.row];
  }

  [[nodiscard]] lp::SolverOptions solver_options() const {
    return {.warm_simplex = false, .stop = must_stop};
  }

  // Of each hard constraint that the trajectory violates: weight x amount, summed.
  [[nodiscard]] std::map<EntityIndex, double> weighted_violations(const Trajectory& trajectory) const;
};

}  // namespace pfsddp::engine
