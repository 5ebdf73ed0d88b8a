// One stage's decision, for the planner who has to take it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/types/decision.hpp"
#include "report/context.hpp"

namespace pfsddp::report {

struct Decided {
  int stage = 0;  // Index into Problem::stages.
  StageDecision decision{};
};

// The name under which what is left of a tier's budget is passed on, like a state.
std::string budget_name(int tier);

// What the next stage is to be given: its states, and then any budget that is not zero.
std::vector<std::pair<std::string, double>> next_state_of(const Problem& problem, const Decided& decided);

// The same as a table that --state and --initial read.
std::string next_state_csv(const Problem& problem, const Decided& decided);

std::string decision_text(const Problem& problem, const Decided& decided, const Context& context, bool color);

}  // namespace pfsddp::report
