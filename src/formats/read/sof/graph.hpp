// The policy graph of a StochOptFormat file, in any of its versions.
#pragma once

#include <deque>
#include <vector>

#include "formats/read/sof/subproblem.hpp"

namespace pfsddp::reader::sof {

// One entry of a node's "realizations" in the file.
struct NodeRealization {
  double probability = 1;
  std::vector<double> values{};  // By random variable.
  Place origin{};
};

struct Edge {
  int to = 0;
  double probability = 0;  // Positive.
  Place origin{};
};

struct Node {
  std::string_view name{};
  Place origin{};
  int subproblem = none;
  std::vector<NodeRealization> realizations{};  // At least one. Their probabilities add up to 1.
  std::vector<Edge> edges{};
  double going_on = 0;  // The sum of their probabilities. It is exactly 1 if it is nearly so.
  bool is_reached = false;
};

struct InitialState {
  std::string_view name{};
  double value = 0;
  Place origin{};
};

struct Graph {
  std::vector<InitialState> initial{};
  std::deque<Subproblem> subproblems{};
  NameTable names{};          // Of the nodes but the root.
  std::vector<Node> nodes{};  // The root is the last.
  // The nodes that are reached in 1, 2 and more steps, in ascending order. One may be in several layers.
  std::vector<std::vector<int>> layers{};
  // The layer that follows the last, if the graph has a cycle. From it on, a layer has the nodes of all
  // turns.
  std::optional<int> repeat_from{};
  std::vector<double> tilt{};  // By node, or empty. See survival.hpp.

  [[nodiscard]] int root() const { return count(nodes) - 1; }
  // The root is in layer -1.
  [[nodiscard]] std::vector<int> layer(int stage) const {
    return stage < 0 ? std::vector{root()} : layers[stage];
  }
};

// Refuses a cycle that is never left, and a state that a node needs and the one before does not give.
Graph read_graph(const Json& file, DiagnosticLog& log);

}  // namespace pfsddp::reader::sof
