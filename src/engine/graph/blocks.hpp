// Parts of a problem whose violations are independent, such as river basins.
//
// Drop the constraints that hold a priced decision (an energy balance, where fuel makes up any shortfall).
// What is left falls into blocks, and is a relaxation: the future violation is at least the sum of the
// blocks' own. Cuts on each of those small functions converge much faster than cuts on their sum.
//
// Only the first tier has cuts by block. The budget of an earlier tier is one more row that links them.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::engine {

struct Blocks {
  static constexpr int none = -1;     // Of no concern to any hard row.
  static constexpr int linking = -2;  // A dropped constraint.

  int count = 0;  // 0 unless at least two blocks hold both a state and a hard row.
  std::vector<IndexedVector<RowIndex, int>> of_row{};  // By stage. Every hard row has a block.
  std::vector<std::vector<int>> of_incoming{};         // By stage, then incoming state.
};

Blocks find_blocks(const Problem& problem);

// By stage and block: a hash of the block's rows, in that stage and all later ones. A cut on a block holds
// for any block with the same rows.
std::vector<std::vector<std::string>> block_fingerprints(const Problem& problem, const Blocks& blocks);

}  // namespace pfsddp::engine
