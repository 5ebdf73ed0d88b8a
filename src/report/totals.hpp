// An evaluation's violations and costs, totalled over the stages for each constraint and each cost part.
#pragma once

#include <optional>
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
};

// A constraint, with its indices, that the policy violates.
struct Violation {
  EntityIndex entity{};
  std::vector<StageViolation> stages{};  // Those in which it is violated, in order.
  double total = 0;                      // The mean amounts, summed.
  double largest = 0;                    // In any one stage and scenario.
  double probability = 0;                // In the stage where it is likeliest.
  double weighted = 0;                   // The mean of weight x amount, summed.
};

// Of hard constraints. Largest weighted first.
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
