// policy.json on the disk, and what ties a policy to its model. Each function throws Failure.
#pragma once

#include <filesystem>

#include "app/model.hpp"
#include "app/overwrite_guard.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp::app {

inline constexpr const char* policy_name = "policy.json";

// A policy file may be named by its folder.
std::filesystem::path policy_file_in(const std::filesystem::path& file_or_folder);

// With its states and nodes in the order of the model's problem.
SavedPolicy load_policy(const std::filesystem::path& file_or_folder, const Model& model);

// The policy of one model, for another with the same fingerprint.
SavedPolicy transfer_policy(const SavedPolicy& policy, const Model& trained_on, const Model& model);

// Whether the file's checksum is true, and its bytes are those that pfsddp writes for that content.
bool is_own_policy(const std::filesystem::path& file);

// Whatever happens, the file is the old one or the new policy. Its folder must exist.
void save_policy(const std::filesystem::path& file, OverwriteGuard& guard, const Model& model,
                 const SavedPolicy& policy);

}  // namespace pfsddp::app
