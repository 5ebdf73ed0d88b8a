// The levels at which a table of values shows each state.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp::engine {

// That many, evenly spaced, for each state that enters some stage. They span its bounds. Where one is missing
// or very far, they end somewhat past all that the evaluation visits.
std::map<EntityIndex, std::vector<double>> state_levels(const Problem& problem, const Evaluation& evaluation,
                                                        int levels);

// Those that take whole values only. So do their levels.
std::set<EntityIndex> whole_states(const Problem& problem);

}  // namespace pfsddp::engine
