// What was observed in one stage -> a further outcome of that stage.
#pragma once

#include "compiler/compile.hpp"
#include "compiler/draws/outcomes.hpp"
#include "compiler/lower/entities.hpp"

namespace pfsddp::compiler {

// Gives the outcome, which may be a trained one. The arguments are as for add_scenarios(), and the stage is
// one of the model's. Mistakes are logged.
int add_observation(const Observation& observation, const std::vector<TrainedDraws>& trained,
                    const Entities& entities, Problem& problem, Workspace& work);

}  // namespace pfsddp::compiler
