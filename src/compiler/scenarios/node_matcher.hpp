// Finds the trained node whose cuts an unseen outcome uses.
#pragma once

#include <optional>
#include <vector>

#include "compiler/scenarios/vocabulary.hpp"

namespace pfsddp::compiler {

class NodeMatcher {
 public:
  // The nodes that one stage's trained outcomes lead to.
  NodeMatcher(const TrainedDraws& trained, const Vocabularies& vocabularies);

  // The node nearest to `draws` in the remembered cells: first by labels, then by numbers, and of equally
  // near ones the lowest. A remembered label must be in its cell's vocabulary.
  int nearest(Tuple draws);

  // The draws of a trained outcome that leads to the node.
  [[nodiscard]] Tuple example(int node) const {
    return trained_.cells[example_of_[node - trained_.first_node]];
  }

  // The remembered cells in which the node has another label than `draws`. A number between two nodes is to
  // be expected, and is not among them.
  [[nodiscard]] std::vector<int> substituted_labels(Tuple draws, int node) const;

 private:
  // A remembered value as a point on a line: a number, or a label's position in its vocabulary.
  struct Coordinate {
    bool is_label = false;
    double value = 0;

    auto operator<=>(const Coordinate&) const = default;
  };
  using Point = std::vector<Coordinate>;

  struct Range {
    double least = 0;
    double greatest = 0;
  };
  struct Distance {
    double labels = 0;
    double numbers = 0;
  };

  [[nodiscard]] std::vector<Label> key_of(Tuple draws) const;
  [[nodiscard]] Point point_of(Tuple key) const;
  [[nodiscard]] Distance between(const Point& a, const Point& b) const;
  [[nodiscard]] int search(Point wanted) const;

  const TrainedDraws& trained_;
  const Vocabularies& vocabularies_;
  std::vector<int> cells_;  // The remembered ones.
  TupleSet keys_;           // Those of the nodes in order, then those matched so far.
  std::vector<int> node_of_key_;
  std::vector<int> example_of_;  // By node.
  std::vector<Point> points_;    // By node.
  std::vector<Range> ranges_;    // Of the nodes' numbers, for each of `cells_`.
  std::optional<int> axis_;      // The first of `cells_` in which all nodes have a number, and some differ.
  std::vector<int> along_axis_;  // The nodes, sorted by that number.
};

}  // namespace pfsddp::compiler
