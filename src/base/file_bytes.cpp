#include "base/file_bytes.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <vector>

namespace pfsddp {

FileBytes over_size_limit(std::uintmax_t size, std::size_t limit) {
  return {.failure = fmt::format("it has {} bytes, and the limit is {}", size, limit), .too_large = true};
}

FileBytes read_bytes(const std::filesystem::path& path, std::size_t limit) {
  std::error_code no_size;
  if (std::filesystem::is_directory(path, no_size)) return {.failure = "it is a folder"};
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > limit) return over_size_limit(size, limit);
  std::ifstream stream(path, std::ios::binary);
  if (!stream) return {.failure = std::generic_category().message(errno)};

  // A pipe or a device may never end. Blocks spare it the copies of a growing string.
  std::vector<std::string> blocks;
  std::size_t total = 0;
  for (std::size_t wanted = no_size ? 1 << 16 : size + 1; stream; wanted = 1 << 20) {
    std::string& block = blocks.emplace_back(wanted, '\0');
    block.resize(stream.read(block.data(), std::ssize(block)).gcount());
    total += block.size();
    if (total > limit)
      return {.failure = fmt::format("it has at least {} bytes, and the limit is {}", total, limit),
              .too_large = true};
  }
  if (stream.bad()) return {.failure = std::generic_category().message(errno)};
  std::string bytes = std::move(blocks.front());
  bytes.reserve(total);
  for (std::size_t k = 1; k < blocks.size(); ++k) bytes += blocks[k];
  return {.bytes = std::move(bytes)};
}

}  // namespace pfsddp
