// Single files. Each function throws Failure.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "app/overwrite_guard.hpp"

namespace pfsddp::app {

// Hands a file's text to the sink, piece by piece.
using Writer = std::function<void(const std::function<void(std::string_view)>& sink)>;

// Replaces the file, or the one that a link leads to, at one stroke, if the guard allows it. Creates its
// folder.
void replace_file(const std::filesystem::path& path, OverwriteGuard& guard, const Writer& write);

// The same for a name that must be free.
void create_file(const std::filesystem::path& path, std::string_view text);

}  // namespace pfsddp::app
