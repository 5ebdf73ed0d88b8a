#include "report/html/statement.hpp"

#include <utility>

namespace pfsddp::report::html {

std::string_view statement_at(std::string_view text, int line, int column) {
  constexpr std::size_t none = std::string_view::npos;
  std::size_t begin = none;
  bool in_string = false;
  bool in_comment = false;
  std::pair place(1, 0);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte == '\n') {
      place = {place.first + 1, 0};
      in_string = in_comment = false;
      continue;
    }
    if ((byte & 0xC0) != 0x80) ++place.second;
    in_comment = in_comment || (byte == '#' && !in_string);
    if (in_comment) continue;
    if (byte == '"') in_string = !in_string;
    if (begin == none && byte != ' ' && byte != '\t') begin = at;
    if (byte != ';' || in_string) continue;
    if (place >= std::pair(line, column)) return text.substr(begin, at + 1 - begin);
    begin = none;
  }
  return {};
}

}  // namespace pfsddp::report::html
