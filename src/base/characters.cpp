#include "base/characters.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>

namespace pfsddp {
namespace {

struct CodeRange {
  char32_t first;
  char32_t last;
};

bool is_among(char32_t code, std::initializer_list<CodeRange> ranges) {
  return std::ranges::any_of(ranges,
                             [&](CodeRange range) { return range.first <= code && code <= range.last; });
}

}  // namespace

Character first_character(std::string_view text) {
  const char32_t lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead};
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t bytes =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
  if (bytes < 0) return {lead, 1, false};
  return {static_cast<char32_t>(code), static_cast<int>(bytes)};
}

void append_character(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const utf8proc_ssize_t size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

int count_characters(std::string_view text) {
  int characters = 0;
  for (; !text.empty(); ++characters) text.remove_prefix(first_character(text).bytes);
  return characters;
}

int display_width(char32_t code) {
  const auto point = static_cast<utf8proc_int32_t>(code);
  // utf8proc gives no width to a spacing mark, such as most vowel signs of Devanagari. Terminals give it one.
  return utf8proc_category(point) == UTF8PROC_CATEGORY_MC ? 1 : utf8proc_charwidth(point);
}

// This is the language's definition of a name, and so must not follow a library's version of Unicode, whose
// letters are also fewer. Beyond Latin-1 it admits all but the blocks of punctuation and symbols.
bool is_letter(char32_t code) {
  if (code < 0x80) return is_among(code, {{'a', 'z'}, {'A', 'Z'}, {'_', '_'}});
  if (code < 0xC0) return code == U'ª' || code == U'µ' || code == U'º';
  if (code == U'×' || code == U'÷') return false;
  const bool joiner_or_letterlike =
      is_among(code, {{0x200C, 0x200D}, {0x2080, 0x209C}, {0x2100, 0x214F}, {0x3005, 0x3007}});
  return joiner_or_letterlike || !(is_among(code, {{0x2000, 0x2BFF}, {0x3000, 0x303F}, {0xFE10, 0xFE6F}}) ||
                                   is_among(code, {{0xFEFF, 0xFF20}, {0xFFE0, 0xFFFF}, {0x1F000, 0x1FAFF}}));
}

}  // namespace pfsddp
