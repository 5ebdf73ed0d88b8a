// Why a cost is unbounded.
//
// A problem whose constraints can be met is unbounded exactly if some change of policy can be added without
// end and gains. Such changes are the policies of its recession problem, in which every finite bound,
// right-hand side and initial state is 0.
#pragma once

#include <optional>

#include "engine/analysis/drivers.hpp"

namespace pfsddp::engine {

// What can grow without end and gain, on one scenario, if training the recession problem with these settings
// proves that anything can.
std::optional<Conflict> find_unbounded_ray(const Problem& problem, const Settings& settings,
                                           const Observer& observer, const SimulateFunction& simulate);

// The problem with only its ordinary constraints: no cost, and no hard constraint.
Problem constraints_only(const Problem& problem);

}  // namespace pfsddp::engine
