// One stage's decision under a saved policy, from the state and the draws that a user gives.
#pragma once

#include "app/given.hpp"
#include "app/policy_reuse.hpp"
#include "app/result_files.hpp"
#include "app/transcript.hpp"

namespace pfsddp::app {

struct DecisionRequest {
  std::optional<int> stage{};  // As the user counts. By default, stage 1.
  std::vector<Given> states{}, draws{};
  std::optional<int> outcome{};  // From 1. One of the model's own, in place of draws.
  Settings settings{};
  std::optional<ResultsRequest> results{};
};

// The index of the stage that the user calls `number`. Throws Failure if there is none.
int stage_index(const Problem& problem, int number);

// Leaves the decision in the transcript, which must have the model already, and writes any results. If there
// is no decision, the transcript has the error. Throws Failure.
StageDecision::Status decide(Model model, FittedPolicy fitted, const DecisionRequest& request,
                             Transcript& transcript);

}  // namespace pfsddp::app
