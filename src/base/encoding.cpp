#include "base/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/characters.hpp"
#include "base/unicode.hpp"

namespace pfsddp {
namespace {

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
    append_character(text, character.valid ? character.code : from_windows_1252(character.code));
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
    if (code >= 0xD800 && code <= 0xDFFF) {  // A surrogate pair.
      at += 2;
      if (code >= 0xDC00 || at == bytes.size() || unit(at) < 0xDC00 || unit(at) > 0xDFFF) return std::nullopt;
      code = 0x10000 + ((code - 0xD800) << 10) + (unit(at) - 0xDC00);
    }
    append_character(text, code);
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

}  // namespace pfsddp
