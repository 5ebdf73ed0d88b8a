#include "fit/read/columns.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/index.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "data/dates.hpp"
#include "fit/catalogue.hpp"
#include "fit/read/time_words.hpp"

namespace pfsddp::fit {
namespace {

// What a column holds.
struct Survey {
  KeyWord word{};
  int numbers = 0;
  int whole_numbers = 0;
  int texts = 0;
  int dates = 0;   // Among the first rows, and spelled as no number is.
  int counts = 0;  // Rows whose number is one more than that above.
  double least = std::numeric_limits<double>::infinity();
  bool is_taken = false;
};

constexpr int rows_tried_as_dates = 20;
constexpr double first_numbered_date = 10'000;

Survey survey_of(const Grid& grid, int column) {
  Survey survey{key_word(grid.name(column))};
  std::optional<double> above;
  for (int row = 0; row < grid.rows(); ++row) {
    const Cell cell = grid.cell(row, column);
    if (cell.number || cell.doubt == Doubt::number) {
      const double number = cell.number.value_or(0.5);
      ++survey.numbers;
      if (number == std::floor(number)) ++survey.whole_numbers;
      if (above == number - 1) ++survey.counts;
      survey.least = std::min(survey.least, number);
    } else if (!cell.text.empty() && !says_missing(cell.text)) {
      // A number with a unit or a sign of money is a faulty value, and no label.
      ++(is_dressed_number(cell.text) || cell.doubt == Doubt::error ? survey.numbers : survey.texts);
      if (row < rows_tried_as_dates) {
        const DateReadings readings = date_readings(as_full_date(cell.text));
        if (readings.day_first || readings.month_first) ++survey.dates;
      }
    }
    above = cell.number;
  }
  return survey;
}

class ColumnSearch {
 public:
  ColumnSearch(const Grid& grid, const Request& request) : grid_(grid), request_(request) {
    for (int column = 0; column < grid.columns(); ++column) surveys_.push_back(survey_of(grid, column));
  }

  Columns run();

 private:
  [[nodiscard]] bool holds_dates(int column) const {
    return 2 * surveys_[column].dates > std::min(grid_.rows(), rows_tried_as_dates);
  }
  [[nodiscard]] bool is_running_count(int column) const {
    return surveys_[column].whole_numbers == grid_.rows() && 2 * surveys_[column].counts >= grid_.rows();
  }
  [[nodiscard]] int different(const std::vector<int>& columns) const;
  int take(int column);
  int take_named(std::string_view option, const std::string& name);
  template <class Test>
  std::optional<int> take_first(const Test& test);
  std::optional<int> take_role(Role role);
  void take_season(int column);
  void take_given_time();
  bool take_date();
  bool take_calendar();
  void take_unnamed_time();
  void take_site();
  void take_values();
  void tell_values_apart();

  const Grid& grid_;
  const Request& request_;
  std::vector<Survey> surveys_;
  Columns found_;
};

// The number of different rows in these columns.
int ColumnSearch::different(const std::vector<int>& columns) const {
  std::set<std::string> keys;
  for (int row = 0; row < grid_.rows(); ++row) {
    std::string key;
    for (const int column : columns) key += grid_.text(row, column) + '\n';
    keys.insert(std::move(key));
  }
  return count(keys);
}

int ColumnSearch::take(int column) {
  surveys_[column].is_taken = true;
  return column;
}

int ColumnSearch::take_named(std::string_view option, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(grid_.columns());
  for (int column = 0; column < grid_.columns(); ++column) names.push_back(grid_.name(column));
  const std::string wanted = normalised(name);
  auto match = std::ranges::find(names, wanted);
  if (match == names.end()) match = std::ranges::find(names, caseless(wanted), caseless);
  if (match != names.end()) return take(static_cast<int>(match - names.begin()));
  refuse(grid_.log, diagnose(flaw::unknown_column, {}, option, name, abridged(names)));
}

template <class Test>
std::optional<int> ColumnSearch::take_first(const Test& test) {
  for (int column = 0; column < grid_.columns(); ++column) {
    if (!surveys_[column].is_taken && test(column)) return take(column);
  }
  return std::nullopt;
}

// A column of measurements may be called `T` or `Mon`, so one that is mostly fractions is no time.
std::optional<int> ColumnSearch::take_role(Role role) {
  return take_first([&](int column) {
    const Survey& survey = surveys_[column];
    return survey.word.role == role && 2 * survey.whole_numbers >= survey.numbers &&
           survey.numbers + survey.texts > 0;
  });
}

void ColumnSearch::take_season(int column) {
  found_.season = take(column);
  found_.seasons = surveys_[column].word.period;
}

void ColumnSearch::take_given_time() {
  const int first = take_named("--time", request_.time_columns.front());
  const int last = take_named("--time", request_.time_columns.back());
  if (holds_dates(first) || surveys_[first].word.role == Role::date) {
    found_.date = {first};
    if (last != first) found_.hour = last;
  } else if (last != first) {
    found_.cycle = first;
    take_season(last);
  } else if (surveys_[first].word.role == Role::year) {
    found_.cycle = first;
  } else {
    take_season(first);
  }
}

bool ColumnSearch::take_date() {
  const auto is_date = [&](int column) {
    const Survey& survey = surveys_[column];
    // As a number, a date is 202401, 20240131, or a spreadsheet's count of days.
    const bool is_numbered = survey.whole_numbers == grid_.rows() && survey.least >= first_numbered_date;
    if (survey.word.role == Role::date) return survey.texts > survey.numbers || is_numbered;
    return holds_dates(column) || (survey.word.role == Role::month && is_numbered);
  };
  const std::optional<int> date = take_first(is_date);
  if (!date) return false;
  found_.date = {*date};
  found_.hour = take_role(Role::hour);
  if (!found_.hour) {
    found_.hour = take_first([&](int column) {
      return surveys_[column].word.role == Role::index &&
             grid_.text(0, column).find(':') != std::string::npos;
    });
  }
  // These only repeat the date.
  for (const Role role : {Role::year, Role::quarter, Role::month, Role::week, Role::day}) take_role(role);
  return true;
}

bool ColumnSearch::take_calendar() {
  const std::optional<int> year = take_role(Role::year);
  std::vector<int> parts;  // From the coarsest to the finest.
  for (const Role role : {Role::season, Role::quarter, Role::month, Role::week, Role::day, Role::hour}) {
    if (const std::optional<int> column = take_role(role)) parts.push_back(*column);
  }
  const auto part = [&](Role role) {
    const auto match = std::ranges::find(parts, role, [&](int column) { return surveys_[column].word.role; });
    return match == parts.end() ? std::nullopt : std::optional(*match);
  };
  if (year && part(Role::month) && part(Role::day)) {
    found_.date = {*year, *part(Role::month), *part(Role::day)};
    found_.hour = part(Role::hour);
    return true;
  }
  if (parts.empty()) {
    const bool needs_season = !year || different({*year}) < grid_.rows();
    if (const auto index = needs_season ? take_role(Role::index) : std::nullopt) parts.push_back(*index);
  }
  found_.cycle = year;
  if (!year && count(parts) > 1 && part(Role::hour)) found_.cycle = parts[count(parts) - 2];
  if (!parts.empty()) take_season(parts.back());
  return year || !parts.empty();
}

// Under unknown names, the first columns may still be a count of the rows, or a cycle and its seasons.
void ColumnSearch::take_unnamed_time() {
  if (const std::optional<int> count = take_role(Role::date)) return take_season(*count);
  const auto is_whole = [&](int column) {
    return column < grid_.columns() && !surveys_[column].is_taken &&
           surveys_[column].whole_numbers == grid_.rows();
  };
  const int first = found_.path == 0 ? 1 : 0;
  if (!is_whole(first)) return;
  if (is_running_count(first)) {
    take_season(first);
  } else if (is_whole(first + 1) && is_running_count(first + 1)) {
    found_.cycle = take(first);
    take_season(first + 1);
  }
}

// A column names the sites if the times repeat, or if it has a site's name and holds texts. In either case it
// must have few different cells, since `river` or `reservoir` may well be a column of values.
void ColumnSearch::take_site() {
  std::vector<int> key = found_.of_time();
  if (found_.path) key.push_back(*found_.path);
  const bool repeats = 10 * different(key) <= 9 * grid_.rows();
  const bool is_dated = found_.cycle || !found_.date.empty();
  const auto is_label = [&](int column) {
    const Survey& survey = surveys_[column];
    return survey.numbers + survey.texts > 0 && 2 * different({column}) <= grid_.rows();
  };
  found_.site = take_first([&](int column) {
    const Survey& survey = surveys_[column];
    const bool is_code = repeats && (is_dated || found_.season) && survey.whole_numbers == survey.numbers;
    return survey.word.role == Role::site && (survey.texts > survey.numbers || is_code) && is_label(column);
  });
  if (found_.site || !repeats) return;
  found_.site =
      take_first([&](int column) { return surveys_[column].texts == grid_.rows() && is_label(column); });
}

void ColumnSearch::take_values() {
  for (int column = 0; column < grid_.columns(); ++column) {
    const Survey& survey = surveys_[column];
    const std::string name = grid_.name(column);
    if (survey.is_taken || (name.empty() && (survey.numbers == 0 || is_running_count(column)))) continue;
    const bool counts_rows = survey.counts + 1 == grid_.rows() && survey.whole_numbers == grid_.rows() &&
                             (survey.word.role == Role::index || column == 0);
    const std::string_view fault = name.empty()          ? "has no name"
                                   : survey.numbers == 0 ? "holds no number"
                                   : counts_rows         ? "only counts the rows"
                                                         : "";
    if (fault.empty()) {
      found_.values.push_back(column);
    } else {
      grid_.log.add_in_data(diagnose(flaw::skipped_column, grid_.heading(column), name, fault));
    }
  }
}

void ColumnSearch::tell_values_apart() {
  const std::vector<int>& values = found_.values;
  const auto all = [&](const auto& test) { return count(values) > 1 && std::ranges::all_of(values, test); };
  const auto is_month = [&](int column) { return month_of_name(grid_.name(column)).has_value(); };
  const auto first = read_number(grid_.name(values.front()));
  const bool are_numbered = first && (*first == 0 || *first == 1) && all([&](int column) {
                              return read_number(grid_.name(column)) == *first + column - values.front();
                            });
  const bool has_steps = found_.season || !found_.date.empty();
  constexpr int months = 12;
  if (!has_steps && std::ranges::count_if(values, is_month) >= months) {
    // Such a table often ends in a yearly total or mean.
    for (const int column : values) {
      if (!is_month(column))
        grid_.log.add_in_data(
            diagnose(flaw::skipped_column, grid_.heading(column), grid_.name(column), "is no month"));
    }
    std::erase_if(found_.values, [&](int column) { return !is_month(column); });
    found_.across = Across::seasons;
    found_.seasons = months;
  } else if (!has_steps && are_numbered && request_.period != 1 && (found_.cycle || found_.path)) {
    found_.across = Across::seasons;
    if (found_.cycle && !request_.period)
      grid_.log.add(diagnose(flaw::guessed_seasons, grid_.heading(values.front()), count(values)));
  } else if (!found_.path && all([&](int column) { return is_numbered_path(grid_.name(column)); })) {
    found_.across = Across::paths;
  }
}

Columns ColumnSearch::run() {
  if (std::ranges::all_of(grid_.csv.header, [&](Span cell) {
        const Cell name = grid_.reader.read_name(cell);
        return name.number || date_readings(name.text).day_first;
      })) {
    refuse(grid_.log, diagnose(flaw::no_header, grid_.sources.locate(grid_.csv.header_line)));
  }
  for (const std::string& name : request_.value_columns) {
    const int column = take_named("--column", name);
    if (std::ranges::count(found_.values, column) == 0) found_.values.push_back(column);
  }
  if (!request_.time_columns.empty()) take_given_time();
  found_.path = take_first([&](int column) {
    const Survey& survey = surveys_[column];
    const bool holds_names = survey.whole_numbers == survey.numbers && survey.numbers + survey.texts > 0;
    return survey.word.role == Role::path && holds_names &&
           (column == 0 || 2 * different({column}) <= grid_.rows());
  });
  if (request_.time_columns.empty() && !take_date() && !take_calendar()) take_unnamed_time();
  take_site();
  if (request_.value_columns.empty()) take_values();
  const SourceSpan header = grid_.sources.locate(grid_.csv.header_line);
  if (found_.values.empty()) refuse(grid_.log, diagnose(flaw::no_values, header, header.file));
  tell_values_apart();
  if (found_.of_time().empty() && found_.across != Across::seasons)
    grid_.log.add(diagnose(flaw::guessed_time, header));
  return found_;
}

}  // namespace

std::vector<int> Columns::of_time() const {
  std::vector<int> columns = date;
  for (const std::optional<int>& column : {hour, cycle, season}) {
    if (column) columns.push_back(*column);
  }
  return columns;
}

Columns find_columns(const Grid& grid, const Request& request) {
  return ColumnSearch(grid, request).run();
}

}  // namespace pfsddp::fit
