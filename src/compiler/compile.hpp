// Model file -> problem.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/input_files.hpp"
#include "problem/compilation.hpp"

namespace pfsddp {

// `--set name=value`: replaces the value of a `param` that has no index.
struct Override {
  std::string name{};
  std::string value{};
};

// With a CSV file of `scenarios`, the problem also gets the outcomes that only they take. Those follow the
// stage's own, and no distribution holds them. Stages, states, distributions and nodes are the same as
// without.
Compilation compile(InputFiles& files, const std::filesystem::path& model,
                    const std::vector<Override>& overrides = {},
                    const std::optional<std::filesystem::path>& scenarios = {});

// From the disk.
Compilation compile(const std::filesystem::path& model, const std::vector<Override>& overrides = {},
                    const std::optional<std::filesystem::path>& scenarios = {});

}  // namespace pfsddp
