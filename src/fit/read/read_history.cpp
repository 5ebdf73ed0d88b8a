#include "fit/read/read_history.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "base/limits.hpp"
#include "base/member_key.hpp"
#include "base/text.hpp"
#include "data/label.hpp"
#include "fit/catalogue.hpp"
#include "fit/period.hpp"
#include "fit/read/calendar.hpp"
#include "fit/read/time_words.hpp"

namespace pfsddp::fit {
namespace {

// Numbers its names in the order in which they first come.
struct Roster {
  std::vector<std::string> names{};
  std::map<std::string, int> numbers{};

  int number_of(const std::string& name) {
    const auto [entry, is_new] = numbers.try_emplace(name, count(names));
    if (is_new) names.push_back(name);
    return entry->second;
  }
};

struct Observation {
  int path = 0;
  int site = 0;
  std::int64_t step = 0;
  double value = 0;
  int row = 0;
  int column = 0;
};

// As a model's table will read the name back: on one line, and a number by its value.
std::string site_label(const std::string& name) {
  const std::optional<double> number = number_readings(name).with_point;
  return number ? plain(Label{*number}) : printable(name);
}

class HistoryReader {
 public:
  HistoryReader(const Grid& grid, const Request& request)
      : grid_(grid), request_(request), columns_(find_columns(grid, request)) {}

  History run();

 private:
  [[nodiscard]] std::string key_at(int row, std::optional<int> column) const;
  [[nodiscard]] std::string site_name(int row, int column) const;
  [[nodiscard]] std::optional<double> value_in(int row, int column) const;
  [[nodiscard]] SourceSpan place_of(const Observation& each) const {
    return grid_.place(each.row, each.column);
  }
  void check_names() const;
  void collect();
  void drop_gap_codes();
  void drop_repeats();
  void check_distances(std::span<const Observation> path) const;
  Path lay_out(std::span<const Observation> observed, std::int64_t origin, History& history);

  const Grid& grid_;
  const Request& request_;
  Columns columns_;
  Calendar calendar_;
  Roster paths_;
  Roster sites_;
  std::vector<Observation> observations_;
  double laid_out_ = 0;  // Values and gaps.
};

std::string HistoryReader::key_at(int row, std::optional<int> column) const {
  if (!column) return "";
  const std::string text = grid_.text(row, *column);
  if (text.empty()) grid_.refuse_key(row, *column, "a name");
  return site_label(text);
}

std::string HistoryReader::site_name(int row, int column) const {
  std::string site = key_at(row, columns_.site);
  if (columns_.across != Across::sites) return columns_.site ? site : "value";
  if (!columns_.site) return site_label(grid_.name(column));
  return count(columns_.values) == 1 ? site : site + ' ' + site_label(grid_.name(column));
}

std::optional<double> HistoryReader::value_in(int row, int column) const {
  const Cell cell = grid_.cell(row, column);
  if (cell.text.empty() || says_missing(cell.text)) return std::nullopt;
  if (cell.number && std::abs(*cell.number) < limits::magnitude) return cell.number;
  const SourceSpan place = grid_.place(row, column);
  grid_.log.add_in_data(cell.doubt == Doubt::number || cell.doubt == Doubt::error
                            ? doubtful_cell(cell.doubt, cell.text, place, false)
                            : diagnose(flaw::bad_value, place, grid_.name(column), cell.text));
  return std::nullopt;
}

// Names that a scenario file's header could not tell apart count as one.
void HistoryReader::check_names() const {
  std::set<std::string> names;
  for (const int column : columns_.values) {
    if (!names.insert(member_key('[' + site_label(grid_.name(column)) + ']')).second)
      refuse(grid_.log, diagnose(flaw::two_columns, grid_.heading(column), grid_.name(column)));
  }
}

void HistoryReader::collect() {
  Roster series;
  std::vector<int> series_of;
  series_of.reserve(grid_.rows());
  for (int row = 0; row < grid_.rows(); ++row)
    series_of.push_back(series.number_of(key_at(row, columns_.path) + '\n' + key_at(row, columns_.site)));
  calendar_ = read_calendar(grid_, columns_, series_of, request_);

  // Months that begin with another than January are those of a water year, which runs into the next.
  const int first_month = month_of_name(grid_.name(columns_.values.front())).value_or(1);
  for (int k = 0; k < count(columns_.values); ++k) {
    const int column = columns_.values[k];
    int offset = 0;
    if (columns_.across == Across::seasons) {
      const std::optional<int> month = month_of_name(grid_.name(column));
      offset = month ? *month - 1 + (*month < first_month ? columns_.seasons : 0) : k;
    }
    std::vector<std::optional<std::pair<int, int>>> known(series.names.size());  // The path and the site.
    for (int row = 0; row < grid_.rows(); ++row) {
      auto& numbers = known[series_of[row]];
      if (!numbers) {
        numbers = {paths_.number_of(columns_.across == Across::paths ? grid_.name(column)
                                                                     : key_at(row, columns_.path)),
                   sites_.number_of(site_name(row, column))};
      }
      const std::optional<double> value = value_in(row, column);
      if (!value || !calendar_.steps[row]) continue;
      observations_.push_back(
          {numbers->first, numbers->second, *calendar_.steps[row] + offset, *value, row, column});
    }
  }
  if (grid_.log.errors() > 0) throw Refusal{};
}

// Archives write -999 and the like for a value that is missing.
void HistoryReader::drop_gap_codes() {
  const auto is_code = [](double value) {
    constexpr double codes[] = {-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -999999};
    return std::ranges::count(codes, value) > 0;
  };
  std::vector<bool> has_negatives(sites_.names.size());
  for (const Observation& each : observations_) {
    if (each.value < 0 && !is_code(each.value)) has_negatives[each.site] = true;
  }
  std::erase_if(observations_, [&](const Observation& each) {
    if (each.value >= 0 || has_negatives[each.site]) return false;
    grid_.log.add_in_data(diagnose(flaw::gap_code, place_of(each), each.value, sites_.names[each.site]));
    return true;
  });
}

// Also sorts the observations, by path and then by step.
void HistoryReader::drop_repeats() {
  const auto key = [](const Observation& each) { return std::tuple(each.path, each.step, each.site); };
  std::ranges::stable_sort(observations_, {}, key);
  for (int k = 1; k < count(observations_); ++k) {
    const Observation& earlier = observations_[k - 1];
    const Observation& later = observations_[k];
    if (key(earlier) != key(later)) continue;
    Diagnostic diagnostic = diagnose(earlier.value == later.value ? flaw::same_value : flaw::two_values,
                                     place_of(later), sites_.names[later.site]);
    diagnostic.related.push_back({place_of(earlier), phrase(note::first_here)});
    grid_.log.add_in_data(std::move(diagnostic));
  }
  if (grid_.log.errors() > 0) throw Refusal{};
  const auto repeats = std::ranges::unique(observations_, {}, key);
  observations_.erase(repeats.begin(), repeats.end());
}

// A gap many times longer than the whole history is a slip of the pen.
void HistoryReader::check_distances(std::span<const Observation> path) const {
  constexpr std::int64_t longest_gap = 5;  // In rows of the file.
  const std::int64_t rows =
      std::int64_t{grid_.rows()} * (columns_.across == Across::seasons ? count(columns_.values) : 1);
  for (int k = 1; k < count(path); ++k) {
    const std::int64_t distance = path[k].step - path[k - 1].step;
    if (distance <= longest_gap * rows + calendar_.period.value_or(0)) continue;
    const Observation& stray = path[2 * k > count(path) ? k : k - 1];
    refuse(grid_.log,
           diagnose(flaw::distant_time, grid_.place(stray.row, columns_.of_time().at(0)), distance));
  }
}

Path HistoryReader::lay_out(std::span<const Observation> observed, std::int64_t origin, History& history) {
  const std::int64_t steps = observed.back().step - origin + 1;
  const int sites = count(sites_.names);
  laid_out_ += static_cast<double>(steps) * sites;
  if (laid_out_ > limits::table_cells) {
    refuse(grid_.log, diagnose(mistake::over_limit, {.file = history.file}, "values and gaps",
                               phrase(note::at_least, laid_out_), limits::table_cells));
  }
  Path path{paths_.names[observed.front().path], Matrix(sites, Vector(steps, gap))};
  for (const Observation& each : observed) {
    const int step = static_cast<int>(each.step - origin);
    path.values[each.site][step] = each.value;
    if (const std::string& name = calendar_.cycle_names[each.row]; !name.empty())
      path.cycle_names.try_emplace(step, name);
  }
  history.gaps +=
      static_cast<int>(observed.back().step - observed.front().step + 1) * sites - count(observed);
  return path;
}

History HistoryReader::run() {
  check_names();
  collect();
  drop_gap_codes();
  drop_repeats();
  const SourceSpan header = grid_.sources.locate(grid_.csv.header_line);
  if (observations_.empty()) refuse(grid_.log, diagnose(flaw::no_values, header, header.file));
  History history{.file = header.file,
                  .sites = sites_.names,
                  .has_site_column = columns_.site.has_value(),
                  .observations = count(observations_)};
  for (const int column : columns_.of_time()) history.time_columns.push_back(grid_.name(column));

  std::vector<std::span<const Observation>> paths;
  for (auto first = observations_.begin(); first != observations_.end(); first += count(paths.back())) {
    paths.emplace_back(first, std::ranges::upper_bound(observations_, first->path, {}, &Observation::path));
    check_distances(paths.back());
  }
  const bool has_own_seasons = !calendar_.period && count(paths) > 1;
  const auto [first, last] = std::ranges::minmax(observations_, {}, &Observation::step);
  if (has_own_seasons) {
    // Each stage of simulated paths is a season.
    calendar_.period = std::min<std::int64_t>(last.step - first.step + 1, longest_period);
  } else if (!calendar_.period) {
    History trial = history;
    calendar_.period = likeliest_period(lay_out(paths.front(), first.step, trial));
    laid_out_ = 0;
    grid_.log.add(diagnose(flaw::guessed_period, {.file = history.file}, *calendar_.period));
  }
  history.period = *calendar_.period;
  for (const std::span<const Observation> path : paths) {
    const std::int64_t season = (path.front().step % history.period + history.period) % history.period;
    history.paths.push_back(
        lay_out(path, has_own_seasons ? first.step : path.front().step - season, history));
  }
  return history;
}

}  // namespace

History read_history(const Sources& sources, int file, bool is_sheet, const Request& request,
                     DiagnosticLog& log) {
  const Grid grid = read_grid(sources, file, is_sheet, request, log);
  return HistoryReader(grid, request).run();
}

}  // namespace pfsddp::fit
