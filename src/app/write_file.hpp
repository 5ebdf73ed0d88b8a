// Single files, and the check that an output replaces nothing of the user's. Each function throws Failure.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string_view>

namespace pfsddp::app {

// Refuses a folder, any of the `inputs`, and a regular file that is not `replaceable`.
void check_output(const std::filesystem::path& path, std::span<const std::filesystem::path> inputs,
                  bool replaceable);

// Hands a file's text to the sink, piece by piece.
using Writer = std::function<void(const std::function<void(std::string_view)>& sink)>;

// Replaces the file, or the one that a link leads to, at one stroke. Creates its folder.
void replace_file(const std::filesystem::path& path, const Writer& write);

// The same for a name that must be free.
void create_file(const std::filesystem::path& path, std::string_view text);

}  // namespace pfsddp::app
