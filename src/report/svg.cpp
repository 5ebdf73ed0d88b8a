#include "report/svg.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/characters.hpp"
#include "base/text.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {

// XML has no way at all to write U+FFFE and U+FFFF.
std::string xml_text(std::string_view label) {
  const std::string shown = printable(label);
  std::string text;
  for (std::string_view rest = shown; !rest.empty();) {
    const Character character = first_character(rest);
    if (!character.valid || character.code == 0xFFFE || character.code == 0xFFFF) {
      text += "&#65533;";
    } else if (character.code == '<' || character.code == '>' || character.code == '&') {
      text += fmt::format("&#{};", static_cast<int>(character.code));
    } else {
      text += rest.substr(0, character.bytes);
    }
    rest.remove_prefix(character.bytes);
  }
  return text;
}

std::string brief(double amount) {
  if (std::abs(amount) >= 1000 && std::abs(amount) < 1e7) return figure(std::round(amount));
  return fmt::format("{:.3g}", amount);
}

std::string text_at(double x, double y, std::string_view kind, std::string_view markup) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" class="{}">{}</text>)", x, y, kind, markup) + '\n';
}

}  // namespace pfsddp::report
