// From the minorants of a node's outcomes to one cut for each of its futures.
#pragma once

#include <span>
#include <vector>

#include "engine/stage/stage_solver.hpp"

namespace pfsddp::engine {

struct Child {
  double probability = 0;
  const StageResult* result = nullptr;
};

struct NewCut {
  int future = 0;
  Affine affine{};
  const StageResult* source = nullptr;  // The one outcome behind a cut on the laws or on the worst path.
};

// The cuts that the outcomes of subproblem `t`, all solved at `state`, give their parent; earlier levels
// first. A level gives none unless every outcome has its minorant.
std::vector<NewCut> combine(const PolicyGraph& graph, int t, std::span<const double> state,
                            std::span<const Child> children, const Safeguards& safeguards);

}  // namespace pfsddp::engine
