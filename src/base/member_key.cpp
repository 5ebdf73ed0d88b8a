#include "base/member_key.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace pfsddp {

std::string_view without_quotes(std::string_view word) {
  const bool is_quoted =
      word.size() >= 2 && word.front() == word.back() && (word.front() == '"' || word.front() == '\'');
  return is_quoted ? word.substr(1, word.size() - 2) : word;
}

std::string member_key(std::string_view name) {
  std::string key;
  while (true) {
    const std::size_t end = name.find_first_of("[,]");
    const std::string_view word = without_quotes(trim(name.substr(0, end)));
    const std::optional<double> number = key.empty() ? std::nullopt : read_number(word);
    key += number ? fmt::to_string(*number + 0.0) : std::string(word);
    if (end == std::string_view::npos) return key;
    key += name[end];
    name.remove_prefix(end + 1);
  }
}

std::size_t assignment_sign(std::string_view text) {
  const std::size_t first = text.find('=');
  const std::size_t close = text.find('[') < first ? text.find(']') : std::string_view::npos;
  return close == std::string_view::npos ? first : text.find('=', close);
}

}  // namespace pfsddp
