// Why a cost is unbounded.
//
// A problem whose laws can be met is unbounded exactly if some change of policy can be added without end and
// gains. Such changes are the policies of its recession problem, in which every finite bound, right-hand side
// and initial state is 0.
#pragma once

#include <optional>

#include "engine/result.hpp"

namespace pfsddp::engine {

// Each column is held within one unit, so that the optimum is finite. Hard rows become laws, since the
// violation may not grow; unless it is `penalized`.
Problem recession_problem(const Problem& problem, bool penalized);

// What grows, if `result`, for that recession problem, proves a gain.
std::optional<Conflict> endless_gain(const Problem& recession, const Result& result);

// The problem with only its laws: no cost, and no hard row.
Problem laws_only(const Problem& problem);

}  // namespace pfsddp::engine
