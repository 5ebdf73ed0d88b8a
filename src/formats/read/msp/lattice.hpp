// The lattice file of MSPFormat.
#pragma once

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "formats/read/input/name_table.hpp"
#include "formats/read/input/refusal.hpp"
#include "formats/read/read.hpp"

namespace pfsddp::reader::msp {

// Pairs of a number in a NameTable and a value, in ascending order.
using Values = std::vector<std::pair<int, double>>;

struct Node {
  Place origin{};  // Of its definition; until that is read, of its first mention.
  std::optional<int> stage{};
  Values state{};
  int successors = 0;  // A position in Lattice::successors.
};

struct Lattice {
  NameTable names{};
  std::deque<Node> nodes{};         // By name. Each has its stage.
  std::deque<Values> successors{};  // Each distinct list once, with its probabilities. The first is empty.
};

// Streams the file. It keeps only the values of the `wanted` random variables, and equal lists of successors
// only once, so a stagewise independent lattice takes memory for its nodes and not for its arcs.
Lattice read_lattice(const NamedStream& file, const NameTable& wanted, DiagnosticLog& log);

}  // namespace pfsddp::reader::msp
