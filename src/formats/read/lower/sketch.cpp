#include "formats/read/lower/sketch.hpp"

#include "base/limits.hpp"
#include "formats/read/limits.hpp"

namespace pfsddp::reader {

void Sketch::set_stages(int stages, const Place& place) {
  check_limit(stages, limits::stages, "stages", place);
  periods.resize(stages);
  base.cost_constant.resize(stages);
}

int Sketch::add_column(Item item, double lower, double upper) {
  check_growing(count(columns) + count(rows) + 1, limits::imported_names, "rows and columns", item.origin);
  columns.push_back(std::move(item));
  base.column_lower.push_back(lower);
  base.column_upper.push_back(upper);
  return count(columns) - 1;
}

int Sketch::add_row(Item item, double lower, double upper) {
  check_growing(count(columns) + count(rows) + 1, limits::imported_names, "rows and columns", item.origin);
  rows.push_back(std::move(item));
  base.row_lower.push_back(lower);
  base.row_upper.push_back(upper);
  return count(rows) - 1;
}

int Sketch::entry(int row, int column) {
  return position_of({row, column}, entry_positions_, entries, base.coefficient);
}

int Sketch::cost(int stage, int column) {
  return position_of({stage, column}, cost_positions_, costs, base.cost_coefficient);
}

int Sketch::position_of(Entry entry, Positions& positions, std::vector<Entry>& list,
                        std::vector<double>& values) {
  const auto [found, is_new] =
      positions.try_emplace(static_cast<std::uint64_t>(entry.row) << 32 | entry.column, count(list));
  if (is_new) {
    count_numbers(1, columns[entry.column].origin);
    list.push_back(entry);
    values.push_back(0);
  }
  return found->second;
}

void Sketch::count_numbers(double more, const Place& place) {
  check_growing(numbers_ += more, limits::imported_numbers, "numbers in all stages", place);
}

int Sketch::add_outcome(int stage, Outcome outcome, const Place& place) {
  std::vector<Outcome>& outcomes = periods[stage].outcomes;
  check_growing(count(outcomes) + 1, limits::outcomes, "outcomes in one stage", place);
  const std::size_t overhead = (sizeof(Outcome) + outcome.label.size()) / sizeof(Change);
  count_numbers(static_cast<double>(outcome.changes.size() + overhead), place);
  outcomes.push_back(std::move(outcome));
  return count(outcomes) - 1;
}

void add_draw(std::string& label, std::string_view name, double value) {
  label += fmt::format("{}{} = {:.10g}", label.empty() ? "" : ", ", name, value + 0.0);
}

void add_draw(std::string& label, std::string_view name, std::string_view value) {
  label += fmt::format("{}{} = \"{}\"", label.empty() ? "" : ", ", name, value);
}

}  // namespace pfsddp::reader
