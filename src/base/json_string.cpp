#include "base/json_string.hpp"

#include <fmt/format.h>

#include "base/characters.hpp"
#include "base/text.hpp"

namespace pfsddp {

std::string json_string(std::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const Character character = first_character(text);
    const std::string_view bytes = text.substr(0, character.bytes);
    text.remove_prefix(character.bytes);
    const bool steers = character.code >= 0x7f && character.code <= 0xffff && printable(bytes) != bytes;
    if (character.code < 0x20 || steers || !character.valid) {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(character.code));
      continue;
    }
    if (bytes == "\"" || bytes == "\\") result += '\\';
    result += bytes;
  }
  return result + '"';
}

}  // namespace pfsddp
