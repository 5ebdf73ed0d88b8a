// A program with integer columns, solved by Cbc. Nothing here is checked: see integer_optimum.hpp.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "lp/solver.hpp"

namespace pfsddp::lp {

// A column whose values are the whole multiples of `step`, as a scaled integer's are.
struct IntegerColumn {
  int column = 0;
  double step = 1;
};

struct SearchOptions {
  double cutoff = unlimited;     // Only a solution below this counts.
  int most_nodes = 0;            // 0 for no limit.
  bool cautious = false;         // No cutting planes or heuristics, and a tighter test of wholeness.
  std::function<bool()> stop{};  // Polled between nodes.
};

struct SearchResult {
  // `optimal` if there is a solution, though after the node limit the bound may lie below its objective.
  // `failed` if the limit came first.
  Status status = Status::failed;
  std::vector<double> values{};  // Of the integer columns, in their order.
  double objective = 0;
  double bound = -unlimited;
};

// It sets no signal handler and shares nothing between calls, so the result depends on the arguments alone.
SearchResult branch_and_cut(const Program& program, std::span<const IntegerColumn> integers,
                            const SearchOptions& options);

}  // namespace pfsddp::lp
