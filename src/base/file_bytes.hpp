// A file's bytes, for a reader that must see them before it knows whether they are text.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace pfsddp {

struct FileBytes {
  std::optional<std::string> bytes{};
  std::string failure{};  // Why there are none.
  bool too_large = false;
};

// The refusal of a file of `size` bytes.
FileBytes over_size_limit(std::uintmax_t size, std::size_t limit);

// A file of more than `limit` bytes is refused, unread if its size is known.
FileBytes read_bytes(const std::filesystem::path& path, std::size_t limit);

}  // namespace pfsddp
