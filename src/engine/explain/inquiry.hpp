// What the experiments on one problem share.
#pragma once

#include <functional>
#include <map>

#include "engine/chain/blocks.hpp"
#include "engine/explain/excerpt.hpp"
#include "lp/solver.hpp"

namespace pfsddp::engine {

struct Inquiry {
  static constexpr int all_rows = -1;

  const Problem& problem;
  Units units{};
  Blocks blocks{};
  bool thorough = false;
  std::function<bool()> must_stop{};

  // The size up to which an excerpt is not worth cutting down. See `excerpt_size`.
  [[nodiscard]] double small_excerpt() const { return thorough ? 2e6 : 5e4; }

  // The block of a missed row, or `all_rows` if the problem has no blocks.
  [[nodiscard]] int block_of(const Miss& miss) const {
    return blocks.count == 0 ? all_rows : blocks.of_row[miss.stage][miss.row];
  }

  [[nodiscard]] RowFilter rows_of(int block) const {
    return [this, block](int stage, RowIndex row) {
      return block == all_rows || blocks.of_row[stage][row] == block;
    };
  }

  [[nodiscard]] EntityIndex rule_of(const Miss& miss) const {
    return problem.stages[miss.stage].rows[miss.row];
  }

  [[nodiscard]] lp::SolverOptions solver_options() const {
    return {.small_simplex = false, .stop = must_stop};
  }

  // Of each rule that the trail misses: weight x amount, summed.
  [[nodiscard]] std::map<EntityIndex, double> weighted_misses(const Trail& trail) const;
};

}  // namespace pfsddp::engine
