#include "base/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "base/characters.hpp"

namespace pfsddp {
namespace {

// Sorting accents takes quadratic time, so a very long run of them is cut.
constexpr std::size_t longest_piece = 1024;

bool is_ascii(char byte) {
  return (byte & 0x80) == 0;
}

std::string mapped(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &result,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(result, &std::free);
  return size < 0 ? std::string(text) : std::string(result, result + size);
}

// An accent joins only the character before it, so each run beyond ASCII is mapped with that one alone.
std::string mapped_in_pieces(std::string_view text, int options) {
  std::string result;
  result.reserve(text.size());
  std::string piece;
  while (!text.empty()) {
    const std::size_t plain = std::ranges::find_if_not(text, is_ascii) - text.begin();
    if (plain == text.size()) return result.append(text);
    const std::size_t kept = std::max<std::size_t>(plain, 1) - 1;
    result += text.substr(0, kept);
    piece = text.substr(kept, plain - kept);
    text.remove_prefix(plain);
    while (!text.empty() && !is_ascii(text.front()) && piece.size() < longest_piece) {
      const auto [code, bytes, valid] = first_character(text);
      if (code == 0xA0 || code == 0x2007 || code == 0x2009 || code == 0x202F) {
        piece += ' ';
      } else if (code != 0x200B && code != 0xFEFF) {
        piece += text.substr(0, bytes);
      }
      text.remove_prefix(bytes);
    }
    result += mapped(piece, options);
  }
  return result;
}

std::string folded(std::string_view text, int options) {
  std::string result = mapped_in_pieces(text, UTF8PROC_CASEFOLD | options);
  for (char& byte : result) {
    if (byte >= 'A' && byte <= 'Z') byte += 'a' - 'A';
  }
  return result;
}

}  // namespace

std::string normalised(std::string text) {
  if (std::ranges::all_of(text, is_ascii)) return text;
  return mapped_in_pieces(text, 0);
}

std::string caseless(std::string_view text) {
  return folded(text, 0);
}

std::string skeleton(std::string_view text) {
  return folded(text, UTF8PROC_COMPAT | UTF8PROC_STRIPMARK);
}

}  // namespace pfsddp
