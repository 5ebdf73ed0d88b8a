// The model's statements -> the matrices of one stage.
#pragma once

#include "compiler/lower/entities.hpp"
#include "compiler/workspace.hpp"

namespace pfsddp::compiler {

// The stage on its own: its columns are the model's variables, and its entries may also name the evaluator's
// lagged values. link_stages() makes those into columns. Mistakes are logged, and their lines left out.
// `outcomes` holds the values of the draws, and `room` is how many changes may still be stored.
Stage lower_stage(int number, const TupleSet& outcomes, const Entities& entities, double room,
                  Workspace& work);

// In numbers to be stored. An outcome counts as the numbers that would fill its memory.
double size_of(const Stage& stage);

// Whether a problem of that size is within the limit. If not, that is logged.
bool fits(double size, Workspace& work);

}  // namespace pfsddp::compiler
