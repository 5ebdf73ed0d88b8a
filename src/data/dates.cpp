#include "data/dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <map>
#include <vector>

#include "base/index.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"

namespace pfsddp {
namespace {

namespace chrono = std::chrono;

constexpr std::string_view separators = "/-., ";
constexpr std::size_t longest_date = 40;

bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

// 0 unless the text has from `fewest` to `most` digits, and nothing else.
int whole_number(std::string_view text, int fewest, int most) {
  if (count(text) < fewest || count(text) > most || !std::ranges::all_of(text, is_digit)) return 0;
  return static_cast<int>(read_number(text).value());
}

// 0 if the word is no month's name, nor its first three letters or more.
int month_named(std::string_view word) {
  static constexpr std::array<std::string_view, 24> names{
      "january",   "february", "march",    "april",    "may",      "june",      "july",     "august",
      "september", "october",  "november", "december", "janeiro",  "fevereiro", "marco",    "abril",
      "maio",      "junho",    "julho",    "agosto",   "setembro", "outubro",   "novembro", "dezembro"};
  if (word.size() < 3 || is_digit(word.front())) return 0;
  const std::string start = skeleton(word);
  for (int k = 0; k < count(names) && start.size() >= 3; ++k) {
    if (names[k].starts_with(start)) return k % 12 + 1;
  }
  return 0;
}

std::optional<std::string> standard(int year, int month, int day, std::string_view time = "") {
  if (year == 0 || !(chrono::year(year) / month / day).ok()) return std::nullopt;
  return fmt::format("{:04}-{:02}-{:02}{}", year, month, day, time);
}

// The text with a 0 for each digit.
std::string shape_of(std::string_view text) {
  std::string shape(text);
  std::ranges::replace_if(shape, is_digit, '0');
  return shape;
}

bool is_date(std::string_view text) {
  const DateReadings readings = date_readings(text);
  return readings.day_first || readings.month_first;
}

}  // namespace

DateReadings date_readings(std::string_view text) {
  if (text.size() < 8 || text.size() > longest_date) return {};
  std::array<std::string_view, 3> parts;
  for (std::string_view& part : parts) {
    if (&part != parts.data()) text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
    part = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(part.size());
  }
  std::string time(text);
  if (shape_of(time).starts_with(" 0:")) time.insert(1, "0");
  if (!time.empty() && shape_of(time) != " 00:00" && shape_of(time) != " 00:00:00") return {};

  const int first = whole_number(parts[0], 1, 2);
  const int second = whole_number(parts[1], 1, 2);
  const int year = whole_number(parts[2], 4, 4);
  std::optional<std::string> sure;
  if (const int leading_year = whole_number(parts[0], 4, 4)) {
    sure = standard(leading_year, second, whole_number(parts[2], 1, 2), time);
  } else if (year > 0 && first == 0) {
    sure = standard(year, month_named(parts[0]), second, time);
  } else if (year > 0 && second == 0) {
    sure = standard(year, month_named(parts[1]), first, time);
  } else {
    return {standard(year, second, first, time), standard(year, first, second, time)};
  }
  return {sure, sure};
}

bool is_local_date(std::string_view text) {
  const DateReadings readings = date_readings(text);
  return (readings.day_first || readings.month_first) && readings.day_first != text;
}

bool are_unsortable_dates(std::string_view a, std::string_view b) {
  if (!is_local_date(a) && !is_local_date(b)) return false;
  const std::string shape = shape_of(a);
  if (shape.starts_with("0000") && shape == shape_of(b)) return false;
  // A bound such as "2024-03" is no date, but is compared as one.
  const auto is_dated = [](std::string_view text) {
    return is_date(text) || shape_of(text).starts_with("0000-");
  };
  return is_dated(a) && is_dated(b);
}

bool spells_a_day_twice(const LabelPool& labels) {
  std::map<std::string, const std::string*> spelling_of;
  for (const auto& [text, mentions] : labels.mentions()) {
    const auto [day_first, month_first] = date_readings(text);
    for (const std::optional<std::string>& day : {day_first, month_first}) {
      if (!day) continue;
      const std::string& other = *spelling_of.try_emplace(*day, &text).first->second;
      // 01/02/2024 and 02/01/2024 share their readings, yet are two days of one calendar.
      const DateReadings others = date_readings(other);
      const bool is_mirror = day_first && month_first && day_first != month_first &&
                             others.day_first == month_first && others.month_first == day_first;
      if (other != text && !is_mirror) return true;
    }
  }
  return false;
}

std::optional<std::string> date_of_serial(double days, bool since_1904) {
  constexpr double last_day = 2'958'465;  // Of the year 9999.
  constexpr long seconds_a_day = 86'400;
  if (!(days >= 0 && days <= last_day)) return std::nullopt;
  const long seconds = std::lround(days * seconds_a_day);
  const long day = seconds / seconds_a_day;
  const long clock = seconds % seconds_a_day;
  std::string time = fmt::format("{:02}:{:02}", clock / 3600, clock / 60 % 60);
  if (clock % 60 != 0) time += fmt::format(":{:02}", clock % 60);
  if (day == 0) return time;
  // The calendar of 1900 counts a 29 February that never was, as day 60.
  const chrono::sys_days start =
      since_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / (day < 60 ? 31 : 30);
  const chrono::year_month_day date(start + chrono::days(day));
  return standard(static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
                  static_cast<int>(static_cast<unsigned>(date.day())), clock == 0 ? "" : ' ' + time);
}

}  // namespace pfsddp
