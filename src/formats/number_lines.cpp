#include "formats/number_lines.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

namespace pfsddp::formats {

// Gives its length, with its end. One that is longer than the buffer comes in pieces.
std::size_t NumberLines::read_line() {
  constexpr std::size_t capacity = 1 << 18;
  std::size_t end = buffer_.find('\n', next_);
  if (end == std::string::npos) {
    const std::size_t kept = buffer_.erase(0, std::exchange(next_, 0)).size();
    buffer_.resize(capacity);
    buffer_.resize(kept + text_.sgetn(&buffer_[kept], static_cast<std::streamsize>(capacity - kept)));
    end = buffer_.find('\n');
  }
  return end == std::string::npos ? buffer_.size() : end + 1 - next_;
}

// Only the spelling that pfsddp writes. Any other is left to the parser, which also words the mistakes.
bool NumberLines::take_numbers(std::string_view line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ')));
  if (!line.starts_with('[') || !(line.ends_with("]\n") || line.ends_with("],\n"))) return false;
  const char* end = line.data() + line.rfind(']');
  for (const char* at = line.data(); at != end;) {
    double& number = numbers_.emplace_back();
    const auto [after, error] = std::from_chars(at + 1, end, number);
    if (error != std::errc{} || !std::isfinite(number) || (after != end && *after != ',')) return false;
    at = after;
  }
  stand_in_ = '[' + std::string(line.substr(line.rfind(']')));
  return true;
}

NumberLines::int_type NumberLines::underflow() {
  const std::size_t length = read_line();
  char* first = buffer_.data() + next_;
  next_ += length;
  numbers_.clear();
  has_ended_ = length == 0;
  if (has_ended_) return traits_type::eof();
  if (std::exchange(starts_line_, first[length - 1] == '\n') && take_numbers({first, length})) {
    bytes_taken_out_ += length - stand_in_.size();
    setg(stand_in_.data(), stand_in_.data(), stand_in_.data() + stand_in_.size());
  } else {
    numbers_.clear();
    setg(first, first, first + length);
  }
  return traits_type::to_int_type(*gptr());
}

}  // namespace pfsddp::formats
