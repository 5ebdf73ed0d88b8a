// A warm start: the trial points of the first backward pass come from an older policy, and no cut does.
//
// Cold training spends most of its passes at states that a good policy never reaches. One wide pass at the
// well-chosen states of a good policy makes cuts that are all in the right place, and that all rest on
// up-to-date later ones.
#pragma once

#include "engine/sddp/run.hpp"
#include "engine/types/guide.hpp"

namespace pfsddp::engine {

// Runs the guide on the training's problem. A horizon may have rolled on, so it tries a few shifts of the
// stages, and takes the one under which the guide does best.
Opening open_by_guide(const TrainingState& training, const Guide& guide, const Settings& settings,
                      const Stopwatch& stopwatch);

}  // namespace pfsddp::engine
