// A problem's outcomes, regrouped as the nodes of a policy graph.
//
// There, a node's realizations do not depend on the node before, its successors do not depend on the
// realization, and a realization changes only finite numbers of one subproblem.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::formats {

// SDDP.jl reads no random coefficient in a row, so each matrix of a stage gets a subproblem, up to this many.
inline constexpr int most_matrices = 100;

struct GraphNode {
  int subproblem = 0;
  int memory = 0;                           // See Outcome::node.
  std::vector<Realization> realizations{};  // Their outcomes are positions in the subproblem's.
};

struct Edge {
  int node = 0;
  double probability = 0;
};

struct GraphStage {
  std::vector<std::vector<int>> subproblems{};  // Each as its outcomes, which have the same bounds finite.
  bool has_products = false;                    // The outcomes of some subproblem differ in a coefficient.
  std::vector<GraphNode> nodes{};
  std::vector<std::vector<Edge>> arrivals{};  // Parallel to Stage::distributions.
};

using PolicyGraph = std::vector<GraphStage>;

PolicyGraph policy_graph(const Problem& problem);

// About the number of variables, constraints, terms, edges and realized values.
double size_of(const PolicyGraph& graph, const Problem& problem);

}  // namespace pfsddp::formats
