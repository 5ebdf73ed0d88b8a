// Knows the results in a folder without a manifest by their layout: those of release 0.1.0, and those that
// were copied without the hidden file.
#pragma once

#include <filesystem>

namespace pfsddp::app {

// The file's name says what it must be. A table needs its whole header, every line in the form in which
// pfsddp writes it, and a summary.json beside it that accounts for it. A changed number is noticed only where
// it contradicts its own line or the summary.
bool is_unlisted_result(const std::filesystem::path& file);

}  // namespace pfsddp::app
