// Simulates given scenarios a batch at a time, so that only one batch's outcomes are in memory.
#pragma once

#include "app/model.hpp"
#include "engine/run/simulate.hpp"

namespace pfsddp::app {

// As simulate() on the model's scenarios, of which some outcomes may be deferred. The observer and the result
// number scenarios and outcomes as the model does.
Result simulate_in_batches(const Model& model, const SavedPolicy& policy, const Settings& settings,
                           const SimulationObserver& observer);

}  // namespace pfsddp::app
