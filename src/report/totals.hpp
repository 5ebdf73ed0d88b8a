// An evaluation's violations and costs, totalled over the stages for each constraint and each cost part.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/types/result.hpp"
#include "problem/problem.hpp"

namespace pfsddp::report {

// The violation of one constraint in one stage, in the constraint's own units.
struct StageViolation {
  int stage = 0;  // The user's t.
  RowIndex row{};
  Spread amount{};
  double probability = 0;
  std::optional<double> weight{};  // None if it differs between outcomes.
  // The largest amount that the search for the worst path found, if the evaluated scenarios have less.
  std::optional<double> search_max{};
  // They have none. The search has no part in the means, so all but `amount.max` is then 0.
  bool search_only = false;
};

// A constraint, with its indices, that the policy violates.
struct Violation {
  EntityIndex entity{};
  std::vector<StageViolation> stages{};  // Those in which it is violated, in order.
  double total = 0;                      // The mean amounts, summed.
  double largest = 0;                    // In any one stage and scenario.
  double probability = 0;                // In the stage where it is likeliest.
  double weighted = 0;                   // The mean of weight x amount, summed.
  // So are all its stages. Otherwise `largest` is that of the evaluated scenarios.
  bool search_only = false;
};

// `search` if only the search for the worst path found a violation, else `evaluation`.
std::string_view found_by(bool search_only);

// Of hard constraints. By tier; within one, largest weighted first, and so last those that only the search
// found.
std::vector<Violation> violations_of(const Problem& problem, const Evaluation& evaluation);

// Of the ordinary constraints that a simulation had to break. Likeliest first.
std::vector<Violation> broken_constraints_of(const Problem& problem, const Evaluation& evaluation);

struct CostPart {
  EntityIndex entity{};
  double value = 0;  // The mean, discounted and summed over the stages.
};

// In the order of declaration.
std::vector<CostPart> cost_parts_of(const Problem& problem, const Evaluation& evaluation);

// False for what the compiler added on its own.
bool is_shown(const Problem& problem, EntityIndex entity);

}  // namespace pfsddp::report
