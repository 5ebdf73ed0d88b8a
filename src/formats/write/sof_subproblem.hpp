// One subproblem of a StochOptFormat file: a stage under some of its outcomes, in MathOptFormat.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::formats {

// The graph's states as one stage sees them. SDDP.jl needs every state in every subproblem.
struct StateLink {
  std::string name{};
  int incoming = -1;  // Columns of the stage, or -1 where it does not receive the state or pass it on.
  int outgoing = -1;
};

struct RandomVariable {
  std::string name{};            // As a JSON string.
  std::vector<double> values{};  // One for each of the subproblem's outcomes.
};

struct SofSubproblem {
  std::string json{};  // Its entry in `subproblems`.
  std::vector<RandomVariable> random{};
};

// Each number in which the outcomes differ becomes a random variable. They have the same bounds finite.
// Costs are discounted, and hard rows get slacks that cost `penalty` x weight.
SofSubproblem sof_subproblem(const Problem& problem, const Stage& stage, const std::vector<int>& outcomes,
                             const std::vector<StateLink>& states, double penalty);

// `items` between two brackets, each on a line of its own. `indent` is that of the closing bracket.
std::string json_block(char opening, const std::vector<std::string>& items, int indent);

// The shortest text that reads back as the same number, always with a point or an exponent: readers take
// anything else for an integer, which may overflow.
std::string json_number(double value);

}  // namespace pfsddp::formats
