#include "base/text.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <system_error>

#include "base/characters.hpp"

namespace pfsddp {
namespace {

bool is_control_code(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F);
}

// Spaces of no width, line separators, and the marks that change the direction of writing.
bool is_invisible_format(char32_t code) {
  return code == 0x200B || code == 0x200E || code == 0x200F || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2060 && code <= 0x2069) || code == 0xFEFF;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const Character character = first_character(text);
    const auto code = static_cast<unsigned>(character.code);
    if (!character.valid || is_control_code(code)) {
      shown += fmt::format("\\x{:02x}", code);
    } else if (is_invisible_format(code)) {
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

std::string abridged(std::vector<std::string> parts) {
  constexpr std::size_t shown = 12;
  if (parts.size() > shown) {
    parts.resize(shown);
    parts.back() = "...";
  }
  return parts.empty() ? "none" : joined(parts);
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
