#include "formats/write/name_stock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/characters.hpp"

namespace pfsddp::formats {
namespace {

// COIN-OR's LP reader stops at 100. The rest is room for the marks of a repeat and of a node in the tree.
constexpr std::size_t longest_name = 76;

// What any common reader takes for a section or a value, in any letter case.
constexpr auto keywords = std::to_array<std::string_view>(
    {"bin",      "binaries", "binary",   "bound",    "bounds",  "end",      "free", "gen",      "general",
     "generals", "inf",      "infinity", "int",      "integer", "integers", "max",  "maximise", "maximize",
     "maximum",  "min",      "minimise", "minimize", "minimum", "nan",      "rhs",  "s.t.",     "semi",
     "semis",    "sos",      "st",       "st.",      "subject", "such"});

// U+00C0 to U+00FF without their accents.
constexpr std::string_view plain_latin = "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuyty";

bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

char lower_case(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

bool is_ascii_letter(char byte) {
  return lower_case(byte) >= 'a' && lower_case(byte) <= 'z';
}

char unbracketed(char byte) {
  if (byte == '[') return '(';
  return byte == ']' ? ')' : byte;
}

// Accents on their own, joiners and variation selectors. Other marks stay, as they tell words apart.
bool is_dropped_from_names(char32_t code) {
  return (code >= 0x300 && code <= 0x36F) || code == 0x200C || code == 0x200D ||
         (code >= 0x20D0 && code <= 0x20FF) || (code >= 0xFE00 && code <= 0xFE0F);
}

std::string legal_characters(std::string_view text) {
  std::string name;
  while (!text.empty()) {
    const Character character = first_character(text);
    const char byte = unbracketed(text.front());
    text.remove_prefix(character.bytes);
    if (character.code < 0x80) {
      const bool legal =
          is_ascii_letter(byte) || is_digit(byte) || std::string_view("(),.").find(byte) != std::string::npos;
      name += legal ? byte : '_';
    } else if (character.code >= 0xC0 && character.code <= 0xFF) {
      name += plain_latin[character.code - 0xC0];
    } else if (!is_dropped_from_names(character.code)) {
      name += fmt::format("u{:04x}", static_cast<unsigned>(character.code));
    }
  }
  return name;
}

std::string legal_name(std::string_view wanted) {
  std::string name = legal_characters(wanted);
  // After a coefficient, `e1` could be read as its exponent.
  const bool like_exponent = name.size() > 1 && lower_case(name[0]) == 'e' && is_digit(name[1]);
  if (name.empty() || like_exponent || !(is_ascii_letter(name[0]) || name[0] == '_')) name.insert(0, "_");
  if (name.size() > longest_name) name.resize(longest_name);
  const bool keyword = std::ranges::any_of(
      keywords, [&](std::string_view word) { return std::ranges::equal(name, word, {}, lower_case); });
  return keyword ? name + '_' : name;
}

}  // namespace

std::string NameStock::take(std::string_view wanted) {
  std::string name = legal_name(wanted);
  // No legal_name holds a tilde, so a marked repeat clashes with nothing.
  const int use = ++uses_[name];
  return use == 1 ? name : fmt::format("{}~{}", name, use);
}

std::string VerbatimNames::take(const std::string& wanted) {
  std::string name = wanted;
  int& use = uses_[wanted];
  while (!taken_.insert(name).second) name = fmt::format("{}~{}", wanted, ++use + 1);
  return name;
}

bool is_respelled(std::string_view wanted, std::string_view name) {
  return !std::ranges::equal(wanted, name, {}, unbracketed);
}

}  // namespace pfsddp::formats
