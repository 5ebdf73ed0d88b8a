// Further cuts at chosen points. Training leaves the value functions loose wherever the policy does not go.
#pragma once

#include "engine/sddp/scenario_tree.hpp"
#include "engine/sddp/training_state.hpp"
#include "engine/types/decision.hpp"

namespace pfsddp::engine {

// Makes passes in which each of `starts` begins paths of its own, until they add no cut or the work allowed
// is spent. If one pass is too much, only the first subproblem gets cuts.
ValueTable::Refinement refine_cuts_at(TrainingState& training, const TrialPoints& starts);

}  // namespace pfsddp::engine
