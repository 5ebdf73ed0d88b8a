// A path through a problem that the user chose.
#pragma once

#include <string>
#include <vector>

namespace pfsddp {

// Its outcomes need not belong to a distribution: a problem may list further outcomes, for scenarios
// alone. Their `node` is the trained node whose cuts they use.
struct Scenario {
  std::string name{};
  std::vector<int> outcomes{};  // One for each of Problem::stages, or for the first few steps (cycle.hpp).
};

}  // namespace pfsddp
