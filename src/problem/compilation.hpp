// What the compiler makes of a model, and a reader of a file in an exchange format.
#pragma once

#include <optional>
#include <vector>

#include "base/diagnostic.hpp"
#include "problem/problem.hpp"
#include "problem/scenario.hpp"

namespace pfsddp {

struct Compilation {
  std::optional<Problem> problem{};  // None if any diagnostic is an error.
  std::vector<Diagnostic> diagnostics{};
  bool bad_option = false;            // An error lies in what the caller asked for, and not in the files.
  std::vector<Scenario> scenarios{};  // Those that were asked for, by first appearance.
};

}  // namespace pfsddp
