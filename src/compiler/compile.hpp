// Model file -> problem.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.hpp"
#include "problem/problem.hpp"
#include "problem/scenario.hpp"

namespace pfsddp {

// `--set name=value`: replaces the value of a `param` that has no index.
struct Override {
  std::string name{};
  std::string value{};
};

struct Compilation {
  std::optional<Problem> problem{};  // None if any diagnostic is an error.
  std::vector<Diagnostic> diagnostics{};
  bool bad_override = false;          // An override names no such param, or has no readable value.
  std::vector<Scenario> scenarios{};  // Those of the scenario file, by first appearance.
};

// With a CSV file of `scenarios`, the problem also gets the outcomes that only they take. Those follow the
// stage's own, and no distribution holds them. Stages, states, distributions and nodes are the same as
// without.
Compilation compile(const std::filesystem::path& model, const std::vector<Override>& overrides = {},
                    const std::optional<std::filesystem::path>& scenarios = {});

}  // namespace pfsddp
