// A scenario file -> further outcomes of the stages, and the paths through them.
#pragma once

#include <filesystem>
#include <vector>

#include "compiler/draws/outcomes.hpp"
#include "compiler/lower/entities.hpp"
#include "problem/scenario.hpp"

namespace pfsddp::compiler {

// `problem` holds the stages of lower_stage(), from a model without mistakes, and `trained` their draws. A
// stage is lowered again if the scenarios bring it new outcomes. Mistakes are logged.
std::vector<Scenario> add_scenarios(const std::filesystem::path& path,
                                    const std::vector<TrainedDraws>& trained, const Entities& entities,
                                    Problem& problem, Workspace& work);

}  // namespace pfsddp::compiler
