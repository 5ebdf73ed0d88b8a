// policy.json on the disk.
#pragma once

#include <filesystem>
#include <optional>

#include "cli/commands.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp::cli {

inline constexpr const char* policy_name = "policy.json";

// The file that --policy or --resume names, itself or by its folder.
std::filesystem::path policy_path(const Options& options);

// Reads that file, and fits it to `reply.findings.problem`. If there is none, the reply says why.
std::optional<SavedPolicy> load_policy(const Options& options, Reply& reply);

// Replaces the policy in --out at one stroke: whatever happens, the file is the old policy or the new one.
[[nodiscard]] std::optional<Diagnostic> save_policy(const Options& options, const Problem& problem,
                                                    const SavedPolicy& policy);

}  // namespace pfsddp::cli
