// The table of a saved policy's values, by stage and level.
#pragma once

#include "app/given.hpp"
#include "app/policy_reuse.hpp"
#include "app/result_files.hpp"
#include "app/transcript.hpp"
#include "engine/run/values.hpp"

namespace pfsddp::app {

struct ValuesRequest {
  int levels = default_levels;
  std::optional<int> stage{};        // As the user counts.
  std::vector<std::string> names{};  // Of the states to move, or of single members. None: all.
  std::vector<Given> held{};
  Settings settings{};  // For the simulation that gives the means.
  std::optional<ResultsRequest> results{};
  std::function<bool()> interrupted{};
};

// Leaves the table in the transcript, which must have the model already, and writes any results. If the
// simulation does not get to its end, or the table is interrupted, the transcript has that result instead.
// Throws Failure.
void tabulate(Model model, FittedPolicy fitted, const ValuesRequest& request, Transcript& transcript);

}  // namespace pfsddp::app
