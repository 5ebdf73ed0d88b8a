#include "app/content_digest.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <istream>

namespace pfsddp::app {

void ContentDigest::add(std::string_view piece) {
  if (piece.empty()) return;  // zlib takes a null pointer as a request to start again.
  crc_ = crc32_z(crc_, reinterpret_cast<const Bytef*>(piece.data()), piece.size());
  size_ += piece.size();
}

std::string ContentDigest::text() const {
  return fmt::format("{:08x}{:012x}", crc_, size_);
}

std::string digest_of(std::istream& bytes, std::uint64_t limit) {
  ContentDigest digest;
  std::string buffer(1 << 16, '\0');
  while (limit > 0 && bytes) {
    bytes.read(buffer.data(), static_cast<std::streamsize>(std::min<std::uint64_t>(limit, buffer.size())));
    const auto got = static_cast<std::size_t>(bytes.gcount());
    digest.add({buffer.data(), got});
    limit -= got;
  }
  return digest.text();
}

}  // namespace pfsddp::app
