// A file's bytes, for a reader that must see them before it knows whether they are text.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "base/text.hpp"

namespace pfsddp {

struct FileBytes {
  std::optional<std::string> bytes{};
  std::string failure{};  // Why there are none.
  bool too_large = false;
};

// A file of more than `limit` bytes is refused, unread if its size is known.
FileBytes read_bytes(const std::filesystem::path& path, std::size_t limit);

// What read_text() makes of a file that holds these bytes.
TextFile text_in(std::string_view bytes);

}  // namespace pfsddp
