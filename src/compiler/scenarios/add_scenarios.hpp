// A scenario file -> further outcomes of the stages, and the paths through them.
#pragma once

#include <filesystem>
#include <vector>

#include "compiler/draws/outcomes.hpp"
#include "compiler/lower/entities.hpp"
#include "problem/scenario_batch.hpp"

namespace pfsddp::compiler {

struct AddedScenarios {
  std::vector<Scenario> scenarios{};
  // By stage. The changes are those of a stage that is not linked yet, and refer to the entities and the
  // workspace.
  std::vector<DeferredOutcomes> deferred{};
};

// `problem` holds the stages of lower_stage(), from a model without mistakes, and `trained` their draws. A
// stage is lowered again if the scenarios bring it new outcomes. Mistakes are logged.
AddedScenarios add_scenarios(const std::filesystem::path& path, const std::vector<TrainedDraws>& trained,
                             const Entities& entities, Problem& problem, Workspace& work);

}  // namespace pfsddp::compiler
