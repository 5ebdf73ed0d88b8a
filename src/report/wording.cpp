#include "report/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/characters.hpp"
#include "base/index.hpp"
#include "base/text.hpp"

namespace pfsddp::report {
namespace {

int width_of(std::string_view text) {
  int width = 0;
  while (!text.empty()) {
    const Character character = first_character(text);
    width += display_width(character.code);
    text.remove_prefix(character.bytes);
  }
  return width;
}

std::string with_thousands(std::string number) {
  const int sign = number.starts_with('-') ? 1 : 0;
  const int point = static_cast<int>(std::min(number.find('.'), number.size()));
  for (int at = point - 3; at > sign; at -= 3) number.insert(at, ",");
  return number;
}

}  // namespace

std::string figure(double value) {
  if (value == 0) return "0";  // Also for -0.
  // Figures that differ only by the solver's noise must not round apart.
  value = read_number(fmt::format("{:.13g}", value)).value_or(value);
  const double size = std::abs(value);
  if (size >= 1e5 && size < 1e15) return with_thousands(fmt::format("{:.0f}", value));
  const std::string text = fmt::format("{:.6g}", value);
  return size >= 1e4 && size < 1e5 ? with_thousands(text) : text;
}

std::string percent(double fraction) {
  constexpr double rounding = 1e-10;
  if (std::abs(fraction) < rounding) return "0%";
  if (fraction >= 0.9995 && fraction < 1 - rounding) return ">99.9%";
  if (fraction >= 0.9995) return figure(std::round(100 * fraction)) + "%";
  return fmt::format("{:.3g}%", 100 * fraction);
}

std::string counted(double number, std::string_view noun) {
  if (std::isinf(number)) return fmt::format("more than 1e+308 {}s", noun);
  return fmt::format("{} {}{}", figure(number), noun, number == 1 ? "" : "s");
}

std::string ranges(const std::vector<int>& numbers, int most) {
  std::vector<std::string> runs;
  for (int first = 0, last = 0; first < count(numbers); first = ++last) {
    while (last + 1 < count(numbers) && numbers[last + 1] == numbers[last] + 1) ++last;
    runs.push_back(first == last ? fmt::format("{}", numbers[first])
                                 : fmt::format("{}-{}", numbers[first], numbers[last]));
  }
  if (count(runs) <= most) return fmt::format("{}", fmt::join(runs, ", "));
  return fmt::format("{}, ..., {} ({} in all)", fmt::join(runs.begin(), runs.begin() + most - 2, ", "),
                     runs.back(), numbers.size());
}

std::string wrapped(std::string opening, std::string_view text, int indent) {
  constexpr int line_width = 100;
  int column = width_of(opening);
  for (bool first = true; !text.empty(); first = false) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (!first) {
      const bool fits = column + 1 + width_of(word) <= line_width;
      opening += fits ? " " : '\n' + std::string(indent, ' ');
      column = fits ? column + 1 : indent;
    }
    opening += word;
    column += width_of(word);
  }
  return opening + '\n';
}

std::string section(std::string_view heading, std::string_view body, bool color) {
  return color ? fmt::format("\x1b[1m{}:\x1b[0m {}", heading, body) : fmt::format("{}: {}", heading, body);
}

std::string aligned(const std::vector<std::vector<std::string>>& rows, int text_columns) {
  std::vector<int> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (int k = 0; k < count(row); ++k) widths[k] = std::max(widths[k], width_of(row[k]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (int k = 0; k < count(row); ++k) {
      const std::string padding(widths[k] - width_of(row[k]), ' ');
      line += "  " + (k < text_columns ? row[k] + padding : padding + row[k]);
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text += line + '\n';
  }
  return text;
}

}  // namespace pfsddp::report
