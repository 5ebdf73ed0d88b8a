// Sorts the hard constraints into tiers, by their priorities.
#pragma once

#include "compiler/lower/entities.hpp"

namespace pfsddp::compiler {

// Sets Problem::priorities and each Entity::tier, once the stages are lowered and the entities named.
void assign_tiers(Problem& problem, const Entities& entities, Workspace& work);

}  // namespace pfsddp::compiler
