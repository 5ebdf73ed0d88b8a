#include "data/numbers.hpp"

#include <algorithm>
#include <string>

#include "base/catalogue.hpp"
#include "base/characters.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"

namespace pfsddp {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::size_t absent = std::string_view::npos;

// Empty if the text has a character that no number has.
std::string in_ascii(std::string_view text) {
  constexpr char32_t full_width_shift = U'０' - U'0';
  std::string ascii;
  while (!text.empty()) {
    auto [code, bytes, valid] = first_character(text);
    if (code == U'−' || code == U'–') code = '-';
    if (code == U'’') code = '\'';
    if (code >= U'＋' && code <= U'９') code -= full_width_shift;
    if (code >= 0x80) return "";
    ascii += static_cast<char>(code);
    text.remove_prefix(bytes);
  }
  return ascii;
}

// One to three digits that start with no 0, then threes, each after the same separator.
bool is_grouped(std::string_view whole, std::size_t first_separator) {
  if (first_separator == 0 || first_separator > 3 || whole.front() == '0') return false;
  const char separator = whole[first_separator];
  if (std::string_view(".,' ").find(separator) == absent) return false;
  for (whole.remove_prefix(first_separator); !whole.empty(); whole.remove_prefix(4)) {
    if (whole.size() < 4 || whole.front() != separator ||
        whole.substr(1, 3).find_first_not_of(digits) != absent)
      return false;
  }
  return true;
}

std::optional<double> read_with(char mark, std::string_view text) {
  const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t end = std::min({text.find(mark), text.find_first_of("eE"), text.size()});
  const std::string_view whole = text.substr(start, end - start);
  const std::size_t separator = whole.find_first_not_of(digits);
  if (separator != absent && (!is_grouped(whole, separator) || text.find_first_of("eE") != absent))
    return std::nullopt;
  std::string plain(text.substr(0, start));
  std::ranges::copy_if(whole, std::back_inserter(plain),
                       [](char byte) { return digits.find(byte) != absent; });
  plain += text.substr(end);
  if (mark == ',') {
    if (plain.find('.') != absent || plain.ends_with(',')) return std::nullopt;
    std::ranges::replace(plain, ',', '.');
  }
  return read_number(plain);
}

bool is_number(std::string_view text) {
  const NumberReadings readings = number_readings(text);
  return readings.with_point || readings.with_comma;
}

// Whether the text is a number once the first of the `signs` that it holds is taken out.
bool is_number_without(std::string_view text, std::initializer_list<std::string_view> signs) {
  for (const std::string_view sign : signs) {
    const std::size_t at = text.find(sign);
    if (at == absent) continue;
    return is_number(std::string(trim(text.substr(0, at))).append(trim(text.substr(at + sign.size()))));
  }
  return false;
}

bool is_percentage(std::string_view text) {
  return is_number_without(text, {"%"});
}

bool is_money(std::string_view text) {
  return is_number_without(text, {"R$", "US$", "$", "€", "£", "¥"});
}

bool is_accountants_negative(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')')) return is_number(text.substr(1, text.size() - 2));
  return text.ends_with('-') && is_number(text.substr(0, text.size() - 1));
}

}  // namespace

NumberReadings number_readings(std::string_view text) {
  // Most cells end here.
  if (const std::optional<double> number = read_number(text)) {
    const std::size_t point = text.find('.');
    if (point == absent) return {number, number};
    return {number, point + 4 == text.size() ? read_with(',', text) : std::nullopt};
  }
  const std::string ascii = in_ascii(text);
  if (ascii.find_first_of(".,' ") == absent) return {read_number(ascii), read_number(ascii)};
  return {read_with('.', ascii), read_with(',', ascii)};
}

bool says_missing(std::string_view text) {
  if (text.size() > 4 || !(text.starts_with('n') || text.starts_with('N'))) return false;
  const std::string word = caseless(text);
  return word == "na" || word == "n/a" || word == "nan" || word == "null";
}

bool is_spreadsheet_error(std::string_view text) {
  if (text.size() < 3 || !text.starts_with('#')) return false;
  const bool is_too_narrow = text.find_first_not_of('#') == absent;  // Excel saves `####` as it shows it.
  const bool in_capitals = std::ranges::none_of(text, [](char byte) { return byte >= 'a' && byte <= 'z'; });
  return is_too_narrow || text == "#N/A" || text == "#N/D" || text == "#NV" ||
         (in_capitals && (text.ends_with('!') || text.ends_with('?')));
}

bool is_dressed_number(std::string_view text) {
  return is_percentage(text) || is_money(text) || is_accountants_negative(text);
}

std::string_view number_hint(std::string_view text) {
  if (says_missing(text)) return hint::missing_number;
  if (is_percentage(text)) return hint::percentage;
  if (is_money(text)) return hint::currency;
  if (is_accountants_negative(text)) return hint::leading_minus;
  return is_number(text) ? hint::one_decimal_mark : hint::plain_number;
}

}  // namespace pfsddp
