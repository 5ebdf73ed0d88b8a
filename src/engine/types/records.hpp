// The decisions of single scenarios.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace pfsddp {

// How a figure of the optimum changes for one more unit of each row's right-hand side, and of each incoming
// state.
template <class Value>
struct Marginals {
  IndexedVector<RowIndex, Value> rows{};
  std::vector<Value> states{};
};

// One stage of one scenario. The vectors mean what those of StageStatistics do.
struct StageRecord {
  int outcome = 0;
  IndexedVector<ColumnIndex, double> columns{};
  std::vector<double> expressions{};
  std::vector<double> cost_parts{};
  IndexedVector<RowIndex, double> duals{};
  std::vector<double> state_values{};
  std::vector<Marginals<double>> changes{};
  IndexedVector<RowIndex, double> violations{};
  // No decision meets the ordinary constraints here. This one comes nearest, as `violations` shows.
  bool broke_constraints = false;
  bool accurate = true;  // It passed the check of every row and bound, in the user's units.
};

struct ScenarioRecord {
  int index = 0;           // From 0, in the order of the calls; for given scenarios, their own order.
  double probability = 0;  // Of a leaf of the tree; else 1 / the number of scenarios planned.
  double cost = 0;         // Discounted to the start.
  std::vector<double> violations{};  // Weighted, by tier.
  bool broke_constraints = false;
  std::vector<const StageRecord*> stages{};  // One per stage that it reaches. Valid during the call only.
  // As `violations`, with the rows that count only on the worst path.
  std::vector<double> worst_violations{};
};

}  // namespace pfsddp
