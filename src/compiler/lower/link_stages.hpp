// Ties the lowered stages together by their states.
//
// A stage receives one value for each state and each stage of its lag, then one for each `ahead` decision.
// Lag j + 1 is passed on through an internal copy of lag j. An `ahead` decision is made as an internal column
// of the stage before, and an internal row holds the user's column to it.
#pragma once

#include "compiler/lower/entities.hpp"
#include "compiler/workspace.hpp"

namespace pfsddp::compiler {

// The values before stage 1: for each state variable in turn, one for each stage back that the model reads.
// Mistakes are logged.
std::vector<std::vector<double>> initial_values(Workspace& work);

// Logs each `initial` list that lacks a value which some stage has read so far.
void check_initial_lists(Workspace& work);

// Turns the changes of a stage of lower_stage() into those of the linked stage.
void make_room_for_incoming(std::vector<Change>& changes, int incoming);

// `problem` holds the stages of lower_stage(), from a model without mistakes.
void link_stages(Problem& problem, const std::vector<std::vector<double>>& initial, const Entities& entities,
                 const Workspace& work);

}  // namespace pfsddp::compiler
