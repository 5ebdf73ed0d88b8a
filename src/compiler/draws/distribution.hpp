// One draw: what it can give, and how likely that is.
#pragma once

#include <vector>

#include "compiler/workspace.hpp"

namespace pfsddp::compiler {

// Members `first_member` to `first_member + members - 1` of a `random`, which are drawn together.
struct Draw {
  const Random* random = nullptr;
  int first_member = 0;
  int members = 1;

  [[nodiscard]] int first_cell() const { return random->first_cell + first_member * random->width; }
  [[nodiscard]] int cells() const { return members * random->width; }
};

struct DiscreteDistribution {
  std::vector<Label> values{};          // Draw::cells() for each result.
  std::vector<double> probabilities{};  // Positive, with sum 1.
};

// In the order in which a stage makes them.
std::vector<Draw> draws_of(const Model& model);

// Whether the draw's distribution can change with the draws before it, in this stage or the last.
bool is_conditional(const Draw& draw, int stage);

// Given the evaluator's stage and earlier draws. After a mistake, which is logged, its one result is
// unknown_draw().
DiscreteDistribution distribution_of(const Draw& draw, int stage, Workspace& work);

}  // namespace pfsddp::compiler
