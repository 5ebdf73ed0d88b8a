#include "data/workbook/stored_cell.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "base/index.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "data/dates.hpp"
#include "data/numbers.hpp"
#include "data/workbook/sheet.hpp"

namespace pfsddp::workbook {
namespace {

// A line break in a cell only wraps it.
std::string as_text(std::string_view text) {
  std::string cell;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char byte = text.front();
    if (byte == '\r' && (text.substr(1).starts_with('\r') || text.substr(1).starts_with('\n'))) continue;
    cell.append(byte == '"' ? 2 : 1, byte == '\n' || byte == '\r' || byte == '\t' ? ' ' : byte);
  }
  cell = normalised(std::move(cell));
  return trim(cell).empty() ? "" : '"' + cell + '"';
}

// In a spelling that is_spreadsheet_error() knows, whatever the program wrote.
std::string as_error(const std::string& value) {
  if (is_spreadsheet_error(value)) return as_text(value);
  std::string name = value.empty() ? "ERROR" : value.substr(value.starts_with('#') ? 1 : 0);
  for (char& letter : name) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return as_text('#' + name + '!');
}

// The fraction of a day, from `13:30` or `13:29:59.9999`. A time zone is ignored.
std::optional<double> time_of_day(std::string_view text) {
  text = text.substr(0, text.find_first_of("Z+-"));
  if (text.size() < 5 || text[2] != ':' || (text.size() > 5 && text[5] != ':')) return std::nullopt;
  const std::optional<double> hours = read_number(text.substr(0, 2));
  const std::optional<double> minutes = read_number(text.substr(3, 2));
  const std::optional<double> seconds = text.size() > 5 ? read_number(text.substr(6)) : 0.0;
  if (!hours || !minutes || !seconds) return std::nullopt;
  return (*hours + (*minutes + *seconds / 60) / 60) / 24;
}

// A date or a time in ISO 8601, spelled like one that is stored as a number.
std::string as_date(std::string_view value) {
  namespace chrono = std::chrono;
  const std::optional<std::string> day = date_readings(value.substr(0, 10)).day_first;
  std::string_view clock = value.substr(day ? std::min<std::size_t>(10, value.size()) : 0);
  if (clock.starts_with('T') || clock.starts_with(' ')) clock.remove_prefix(1);
  const std::optional<double> time = time_of_day(clock);
  if (!day && !time) return as_text(value);
  double serial = time.value_or(0);
  // A time alone may be stored with the day on which the calendar starts.
  if (day && *day != "1899-12-30" && *day != "1899-12-31") {
    const auto part = [&](int at, int size) { return whole_number(day->substr(at, size), 9999); };
    const chrono::sys_days date = chrono::year(part(0, 4)) / part(5, 2) / part(8, 2);
    // Serial numbers are out of step with the calendar before March 1900.
    if (*day < "1900-03") return serial == 0 ? *day : *day + ' ' + date_of_serial(serial, false).value_or("");
    serial += static_cast<double>((date - chrono::sys_days(chrono::year(1899) / 12 / 30)).count());
  }
  return date_of_serial(serial, false).value_or(as_text(value));
}

std::string without_white_space(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first);
}

}  // namespace

std::string shown(const StoredCell& cell, const Book& book) {
  const bool is_text = cell.type == "str" || cell.type == "inlineStr";
  const std::string value = without_white_space(cell.value.value_or(""));
  // Some programs store an inline string in both ways.
  if (cell.inline_text && (cell.type == "inlineStr" || value.empty())) return as_text(*cell.inline_text);
  const std::optional<double> number = read_number(value);
  // Libraries that write formulas leave out the value, or put a 0 and ask for a calculation on opening.
  if (cell.has_formula && (!cell.value || (value.empty() && (!is_text || book.awaits_calculation)) ||
                           (book.awaits_calculation && number == 0.0 && cell.type != "s")))
    return std::string(uncalculated_formula);
  if (cell.type == "e") return as_error(value);
  if (is_text || value.empty()) return as_text(unescaped(value));
  if (cell.type == "s") return as_text(book.strings[whole_number(value, count(book.strings) - 1)]);
  if (cell.type == "b") {
    const std::string word = caseless(value);
    if (number || word == "true" || word == "false") return number == 0.0 || word == "false" ? "0" : "1";
  }
  if (!number) return cell.type == "d" ? as_date(value) : as_text(value);
  const bool is_date =
      cell.type == "d" || (cell.style < count(book.shows_date) && book.shows_date[cell.style]);
  const std::optional<std::string> date = is_date ? date_of_serial(*number, book.since_1904) : std::nullopt;
  return date ? *date : fmt::format("{}", *number);
}

}  // namespace pfsddp::workbook
