// The chance that a path through a cyclic graph goes on, and how it becomes the discount of a cycle.
//
// A stage's discount is the largest chance of going on among the nodes before it. Round a cycle, the product
// of those may be 1 although every path ends: A leads to itself or to B for certain, and only B may end. Then
// the measure is changed (Doob's h-transform). For any positive h, the expected total cost stays the same if
//
//   the edge from n to m has the probability  p(n, m) h(m) / h(n),   and node m's cost is divided by h(m).
//
// With h(n) in proportion to the expected length L(n) of a path from n, that node goes on with the chance
// 1 - 1 / L(n), which is below 1. Weighted violation is divided like cost, so the optimal decisions are the
// same.
#pragma once

#include "formats/read/sof/graph.hpp"

namespace pfsddp::reader::sof {

// Refuses a graph in which a path from the root may reach a cycle that it can never leave.
void check_paths_end(const Graph& graph);

// Sets Graph::tilt, with a warning, if the repeating layers have no discount without it.
void ensure_discount(Graph& graph, DiagnosticLog& log);

// The probability of an edge, and the sum over a node's edges, under Graph::tilt. The node is in stage
// `from`, which is -1 for the root.
double chance_of(const Graph& graph, int from, int node, const Edge& edge);
double chance_of_going_on(const Graph& graph, int from, int node);

// The node's h in that stage. It is 1 before the cycle.
double tilt_of(const Graph& graph, int stage, int node);

// The largest chance of going on among the nodes of that stage.
double shared_chance(const Graph& graph, int from);

}  // namespace pfsddp::reader::sof
