// The outcomes of a model that repeats. What a stage draws may depend on the stage before, so each turn of
// the cycle can reach new outcomes. The turns go on until one reaches none.
#pragma once

#include "compiler/draws/outcomes.hpp"

namespace pfsddp::compiler {

struct CycleOutcomes {
  std::vector<StageOutcomes> stages{};  // From stage 1.
  // These three are for the step from the last stage to the one that follows it. See Cycle and StageOutcomes.
  int first_node = 0;
  std::vector<int> node_of_last{};
  std::vector<bool> remembered{};
};

// None, with an error logged, if there are too many.
std::optional<CycleOutcomes> enumerate_cycle(Workspace& work);

}  // namespace pfsddp::compiler
