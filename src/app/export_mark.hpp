// The proof that an LP, MPS or StochOptFormat file is an export of pfsddp, unchanged.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "app/write_file.hpp"

namespace pfsddp::app {

// Writes the same export with a mark before its last line: the digest of all that comes before the mark. It
// is a comment in LP and MPS, and the `author` in StochOptFormat.
Writer marked(Writer write);
std::string marked_text(std::string_view text);

// Whether its mark is true, or it has none and has the whole layout of an export of release 0.1.0.
bool is_own_export(const std::filesystem::path& file);

}  // namespace pfsddp::app
