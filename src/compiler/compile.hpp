// Model file -> problem.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.hpp"
#include "problem/problem.hpp"

namespace pfsddp {

// `--set name=value`: replaces the value of a `param` that has no index.
struct Override {
  std::string name{};
  std::string value{};
};

struct Compilation {
  std::optional<Problem> problem{};  // None if any diagnostic is an error.
  std::vector<Diagnostic> diagnostics{};
  bool bad_override = false;  // An override names no such param, or has no readable value.
};

Compilation compile(const std::filesystem::path& model, const std::vector<Override>& overrides = {});

}  // namespace pfsddp
