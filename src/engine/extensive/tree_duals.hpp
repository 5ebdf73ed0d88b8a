// The extensive form's marginal values, for the nodes of a small tree.
//
// A stage LP's duals hold its incoming state fixed. An optimal state usually sits on a kink of that LP, where
// they are one of several slopes. The extensive form's also let the earlier stages adapt, and so are the
// change in the whole objective.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "engine/sddp/scenario_tree.hpp"

namespace pfsddp::engine {

struct NodeDuals {
  int number = 0;  // Among the nodes of its stage.
  // As in StageRecord. Empty if a risk measure gives the node no weight.
  IndexedVector<RowIndex, double> duals{};
  std::vector<double> state_values{};
  std::vector<Marginals<double>> changes{};
};

// By stage, then by the parent's number and the outcome. The start has number 0.
using TreeDuals = std::vector<std::map<std::pair<int, int>, NodeDuals>>;

// Puts them into the records of `layers`. A path keeps its own duals from where it leaves the tree.
void replace_duals(const TreeDuals& tree_duals, Layers& layers);

}  // namespace pfsddp::engine
