// Some rows of some nodes of the scenario tree, as one scaled LP with no cost.
//
// It is a relaxation of the problem: what is impossible in it is impossible for every policy.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/graph/units.hpp"
#include "engine/types/trajectory.hpp"
#include "lp/program.hpp"

namespace pfsddp::engine {

struct TreeNode {
  int parent = -1;  // An earlier node. Those without one share the LP's incoming state.
  int stage = 0;
  int outcome = 0;
  double probability = 1;
};

using RowFilter = std::function<bool(int stage, RowIndex)>;

struct SubtreeLp {
  // A row or column of a node's stage.
  struct Place {
    int node = -1;  // -1 for a slack.
    int position = 0;
  };
  // A column by which a hard row may be violated.
  struct Slack {
    int column = 0;
    int row = 0;
    EntityIndex entity{};
    double weight = 0;  // The weighted violation, in the user's units, of a unit of the column.
  };

  std::vector<TreeNode> nodes{};
  lp::Program program{};
  std::vector<Place> rows{}, columns{};
  std::vector<Slack> slacks{};
};

// `start`, in the user's units, is the incoming state of the first node.
SubtreeLp make_subtree_lp(const Problem& problem, const Units& units, std::vector<TreeNode> nodes,
                          std::span<const double> start, const RowFilter& keeps);

// The rows and entries that a subtree LP would have for one node of the stage.
double subtree_size(const Problem& problem, int stage, const RowFilter& keeps);

std::vector<TreeNode> whole_tree(const Problem& problem);
std::vector<TreeNode> nodes_along(const Trajectory& trajectory, int first_stage, int last_stage);

}  // namespace pfsddp::engine
