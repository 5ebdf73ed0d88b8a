// Tells whether a file still holds the bytes that were written to it.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <limits>
#include <string>
#include <string_view>

namespace pfsddp::app {

// The CRC-32 and the length of a text that comes in pieces. It guards against accidents, not forgery.
// Manifests and exports hold its values, so a change to it is a change of their format.
class ContentDigest {
 public:
  static constexpr int text_size = 20;

  void add(std::string_view piece);

  // Of `text_size` hex digits.
  [[nodiscard]] std::string text() const;

 private:
  unsigned long crc_ = 0;
  std::uint64_t size_ = 0;
};

// Of the rest of the stream, or of its next `limit` bytes.
std::string digest_of(std::istream& bytes, std::uint64_t limit = std::numeric_limits<std::uint64_t>::max());

}  // namespace pfsddp::app
