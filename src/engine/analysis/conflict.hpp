// Constraints that cannot all be met: the fewest that show it, and which to give up.
#pragma once

#include <functional>

#include "engine/analysis/drivers.hpp"
#include "engine/types/explanation.hpp"

namespace pfsddp::engine {

// A minimal conflict among the rows of `proof`; or `proof` itself, if the nodes that it spans are too many.
Conflict minimised(const Problem& problem, Conflict proof, const std::function<bool()>& must_stop);

// Declares hard the constraint of the conflict that looks least like a physical balance, and does the same
// for each conflict that is then left.
Remedy find_remedy(const Problem& problem, Conflict conflict, int threads, const SolveFunction& solve);

}  // namespace pfsddp::engine
