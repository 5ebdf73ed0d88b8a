#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <system_error>

#include "base/file_bytes.hpp"
#include "base/limits.hpp"
#include "base/unicode.hpp"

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

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[following] | code >> (6 * following));
  for (int k = following - 1; k >= 0; --k) text += static_cast<char>(0x80 | (code >> (6 * k) & 0x3F));
}

char32_t from_windows_1252(char32_t byte) {
  constexpr std::u32string_view from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

// Byte by byte, so that a UTF-8 file with a few lines pasted from a legacy one reads right as well.
std::string from_bytes(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::size_t ascii =
        std::ranges::find_if(bytes, [](char byte) { return (byte & 0x80) != 0; }) - bytes.begin();
    text += bytes.substr(0, ascii);
    bytes.remove_prefix(ascii);
    if (bytes.empty()) break;
    const Character character = first_character(bytes);
    append_utf8(text, character.valid ? character.code : from_windows_1252(character.code));
    bytes.remove_prefix(character.bytes);
  }
  return text;
}

std::optional<std::string> from_utf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) return std::nullopt;
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)]) << 8 |
           static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]);
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (is_among(code, {{0xD800, 0xDFFF}})) {
      at += 2;
      if (code >= 0xDC00 || at == bytes.size() || !is_among(unit(at), {{0xDC00, 0xDFFF}}))
        return std::nullopt;
      code = 0x10000 + ((code - 0xD800) << 10) + (unit(at) - 0xDC00);
    }
    append_utf8(text, code);
  }
  return text;
}

// Western words have an accent here and there. Other scripts have whole words beyond ASCII.
bool looks_like_another_code_page(std::string_view bytes) {
  if (bytes.find('\0') != std::string_view::npos) return false;  // UTF-16.
  int run = 0;
  bool is_utf8 = true;
  while (!bytes.empty() && (is_utf8 || run < 4)) {
    const Character character = first_character(bytes);
    run = character.code < 0x80 ? 0 : run + character.bytes;
    is_utf8 = run == 0 || (is_utf8 && character.valid);
    bytes.remove_prefix(character.bytes);
  }
  return !is_utf8 && run >= 4;
}

std::optional<std::string> to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return from_utf16(bytes, false);
  if (bytes.starts_with("\xFE\xFF")) return from_utf16(bytes, true);
  // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return from_utf16(bytes, bytes[0] == 0);
  if (bytes.find('\0') != std::string_view::npos) return std::nullopt;
  return from_bytes(bytes);
}

}  // namespace

std::optional<std::string> decode_text(std::string_view bytes) {
  const std::optional<std::string> decoded = to_utf8(bytes);
  if (!decoded || decoded->find('\0') != std::string::npos) return std::nullopt;
  std::string_view rest = *decoded;
  while (rest.starts_with("\uFEFF")) rest.remove_prefix(3);
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // The end-of-file mark of DOS.
  if (rest.find('\r') == std::string_view::npos) return normalised(std::string(rest));
  std::string text;
  text.reserve(rest.size());
  char before = 0;
  for (const char byte : rest) {
    if (byte != '\n' || before != '\r') text += byte == '\r' ? '\n' : byte;
    before = byte;
  }
  return normalised(std::move(text));
}

TextFile text_in(std::string_view bytes) {
  if (std::optional<std::string> text = decode_text(bytes)) {
    return {.text = std::move(text), .doubtful = looks_like_another_code_page(bytes)};
  }
  std::string failure = "it is not text in UTF-8, UTF-16 or Windows-1252";
  // One stray byte in what is otherwise text, as fixed-width exports leave.
  const std::string_view before = bytes.substr(0, bytes.find('\0'));
  if (before.size() < bytes.size() && before.find('\n') != std::string_view::npos)
    failure += fmt::format(" (line {} has a NUL byte)", std::ranges::count(before, '\n') + 1);
  return {.failure = std::move(failure)};
}

TextFile read_text(const std::filesystem::path& path) {
  FileBytes file = read_bytes(path, limits::file_bytes);
  return file.bytes ? text_in(*file.bytes) : TextFile{.failure = std::move(file.failure)};
}

Character first_character(std::string_view text) {
  const char32_t lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead};
  const Character stray{lead, 1, false};
  const int bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || std::ssize(text) < bytes) return stray;
  char32_t code = lead & (0x7F >> bytes);
  for (int k = 1; k < bytes; ++k) {
    if ((text[k] & 0xC0) != 0x80) return stray;
    code = code << 6 | (text[k] & 0x3F);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  if (code < smallest[bytes] || code > 0x10FFFF || is_among(code, {{0xD800, 0xDFFF}})) return stray;
  return {code, bytes};
}

int count_characters(std::string_view text) {
  int characters = 0;
  for (; !text.empty(); ++characters) text.remove_prefix(first_character(text).bytes);
  return characters;
}

int display_width(char32_t code) {
  const bool combining =
      is_among(code, {{0x300, 0x36F}, {0x200C, 0x200D}, {0x20D0, 0x20FF}, {0xFE00, 0xFE0F}});
  const bool east_asian = is_among(code, {{0x1100, 0x115F}, {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3}}) ||
                          is_among(code, {{0xF900, 0xFAFF}, {0xFF00, 0xFF60}, {0x20000, 0x3FFFD}});
  if (combining) return 0;
  return east_asian || is_among(code, {{0x1F300, 0x1FAFF}}) ? 2 : 1;
}

// Beyond Latin-1 it is shorter to say what is no letter: the blocks of punctuation and symbols.
bool is_letter(char32_t code) {
  if (code < 0x80) return is_among(code, {{'a', 'z'}, {'A', 'Z'}, {'_', '_'}});
  if (code < 0xC0) return code == U'ª' || code == U'µ' || code == U'º';
  if (code == U'×' || code == U'÷') return false;
  const bool joiner_or_letterlike =
      is_among(code, {{0x200C, 0x200D}, {0x2080, 0x209C}, {0x2100, 0x214F}, {0x3005, 0x3007}});
  return joiner_or_letterlike || !(is_among(code, {{0x2000, 0x2BFF}, {0x3000, 0x303F}, {0xFE10, 0xFE6F}}) ||
                                   is_among(code, {{0xFEFF, 0xFF20}, {0xFFE0, 0xFFFF}, {0x1F000, 0x1FAFF}}));
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const Character character = first_character(text);
    const auto code = static_cast<unsigned>(character.code);
    if (!character.valid || is_among(code, {{0, 0x1F}, {0x7F, 0x9F}})) {
      shown += fmt::format("\\x{:02x}", code);
    } else if (is_among(code, {{0x200B, 0x200B}, {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2060, 0x2069}}) ||
               code == 0xFEFF) {
      shown += fmt::format("\\u{:04x}", code);
    } else {
      shown += text.substr(0, character.bytes);
    }
    text.remove_prefix(character.bytes);
  }
  return shown;
}

std::string_view trim(std::string_view text) {
  constexpr std::array<std::string_view, 3> blanks{" ", "\t", "\u00A0"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string joined(const std::vector<std::string>& parts) {
  std::string text;
  for (std::size_t k = 0; k < parts.size(); ++k) text.append(k > 0 ? ", " : "").append(parts[k]);
  return text;
}

std::string unquote(std::string_view quoted) {
  std::string text;
  for (std::size_t at = 1; at + 1 < quoted.size(); at += quoted[at] == '"' ? 2 : 1) text += quoted[at];
  return text;
}

std::optional<double> read_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || std::isnan(number)) return std::nullopt;
  return number;
}

}  // namespace pfsddp
