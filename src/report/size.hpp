// How large a model is.
#pragma once

#include <string>

#include "problem/problem.hpp"

namespace pfsddp::report {

// The fewest and the most that any stage has.
struct PerStage {
  int min = 0;
  int max = 0;
};

// Counts only what the user declared.
struct ModelSize {
  int stages = 0;
  double tree_nodes = 0;
  PerStage outcomes{}, states{}, variables{}, integers{}, constraints{}, hard_constraints{}, nonzeros{};
};

ModelSize size_of(const Problem& problem);

// What `check` prints.
std::string size_text(const Problem& problem);

// A line that says that the problem is a sample of the model's outcomes. Empty if it is whole.
std::string sample_note(const Problem& problem);

}  // namespace pfsddp::report
