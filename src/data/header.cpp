#include "data/header.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "base/index.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "data/label.hpp"
#include "data/units.hpp"

namespace pfsddp {
namespace {

// The same for `Cost` and `cost`, and for `1` and `1.0`.
std::string loose_name(const std::string& text) {
  const std::optional<double> number = read_number(text);
  return number ? plain(Label{*number}) : caseless(text);
}

// A row as a possible header.
struct Candidate {
  int row = 0;
  std::vector<int> key_columns{};  // Of the keys that it has.
  bool is_short = false;           // It has no cell above the first column, which is a key without a name.
};

class HeaderSearch {
 public:
  HeaderSearch(const TopRows& rows, char separator, const Expectation& expectation)
      : rows_(rows), separator_(separator), expectation_(expectation) {
    for (const std::string& key : expectation.key_names) {
      if (key.empty()) {
        ++unnamed_keys_;
      } else {
        keys_.insert(loose_name(key));
      }
    }
    for (const std::string& name : expectation.column_names) {
      if (!keys_.contains(loose_name(name))) columns_.insert(loose_name(name));
    }
  }

  FoundHeader run();

 private:
  [[nodiscard]] bool is_complete(const Candidate& candidate) const {
    return count(candidate.key_columns) == count(keys_) + unnamed_keys_;
  }
  [[nodiscard]] Candidate candidate_at(int row) const;
  [[nodiscard]] std::set<std::string> names_in(int row) const;
  [[nodiscard]] int columns_in(int row) const;
  [[nodiscard]] int rows_alike(int row) const;
  [[nodiscard]] bool heads_values(int row) const;
  [[nodiscard]] bool is_one_short(int row) const;
  [[nodiscard]] bool has_row_names(int row) const;
  [[nodiscard]] int signs_of_header(const Candidate& later, const Candidate& earlier) const;
  [[nodiscard]] bool continues_table(int later, int earlier) const;
  [[nodiscard]] bool cuts_table(int row) const;
  [[nodiscard]] bool has_names_above(const Candidate& header) const;
  [[nodiscard]] bool is_units_of(int row, const Candidate& header) const;
  Candidate choose();
  int skip_units(const Candidate& header);

  const TopRows& rows_;
  char separator_;
  const Expectation& expectation_;
  std::set<std::string> keys_;  // Both as loose names.
  std::set<std::string> columns_;
  int unnamed_keys_ = 0;
  std::optional<int> rival_;  // A row below the header that could be the header too.
  Layout layout_;
};

Candidate HeaderSearch::candidate_at(int row) const {
  const TopRow& line = rows_[row];
  Candidate candidate{row};
  // A key without a name stands to the left of the first name. A row of units may lie above its first cell.
  const int first_name =
      static_cast<int>(std::ranges::find_if_not(line.texts, &std::string::empty) - line.texts.begin());
  for (int column = first_name - unnamed_keys_; column < first_name; ++column) {
    const auto fills_it = [&](int other) {
      return other < count(rows_) && !rows_[other].text(column).empty();
    };
    if (column >= 0 && (fills_it(row + 1) || fills_it(row + 2) || count(rows_) == 1))
      candidate.key_columns.push_back(column);
  }
  if (unnamed_keys_ == 1 && first_name == 0 && is_one_short(row)) candidate = {row, {-1}, true};
  std::set<std::string> found;
  for (int column = 0; column < line.row.used; ++column) {
    const std::string name = loose_name(line.text(column));
    if (keys_.contains(name) && found.insert(name).second) candidate.key_columns.push_back(column);
  }
  return candidate;
}

std::set<std::string> HeaderSearch::names_in(int row) const {
  std::set<std::string> names;
  for (const std::string& text : rows_[row].texts) {
    if (!text.empty()) names.insert(loose_name(text));
  }
  return names;
}

int HeaderSearch::columns_in(int row) const {
  return static_cast<int>(
      std::ranges::count_if(names_in(row), [&](const std::string& name) { return columns_.contains(name); }));
}

int HeaderSearch::rows_alike(int row) const {
  if (rows_[row].filled() < 2) return 0;
  return static_cast<int>(std::ranges::count(rows_, rows_[row].length(), &TopRow::length));
}

// Whether one of its words stands above a column of values.
bool HeaderSearch::heads_values(int row) const {
  for (int column = 0; column < rows_[row].row.used; ++column) {
    if (rows_[row].kind(column) == CellKind::word && holds_values(rows_, row + 1, column)) return true;
  }
  return false;
}

// Whether the next rows have one more cell than this, and something in their first and last.
bool HeaderSearch::is_one_short(int row) const {
  const int length = rows_[row].length() + 1;
  const auto below = std::span(rows_).subspan(row + 1);
  const auto fits = [&](const TopRow& line) { return line.length() == length && !line.text(0).empty(); };
  return rows_[row].row.used + 1 == length &&
         std::ranges::all_of(below.first(std::min(count(below), 2)), fits) &&
         std::ranges::any_of(below, [&](const TopRow& line) { return line.row.used == length; });
}

// R's write.table quotes its header and starts each row with a quoted name, for which the header has no cell.
// Between commas a longer row may also be due to a decimal comma, so there the names must be row numbers.
bool HeaderSearch::has_row_names(int row) const {
  const auto is_named = [&](const TopRow& line) {
    return line.starts_quoted &&
           (separator_ != ',' || line.text(0).find_first_not_of("0123456789") == std::string::npos);
  };
  return !expectation_.is_sheet && rows_[row].starts_quoted && is_one_short(row) &&
         std::ranges::all_of(std::span(rows_).subspan(row + 1), is_named);
}

// Both rows have the key names. Either the earlier is a title, such as `Date,2024-01-31`, or the later is
// data, such as `Furnas,reservoir`. One sign that the later is the header proves little, and two settle it.
int HeaderSearch::signs_of_header(const Candidate& later, const Candidate& earlier) const {
  const TopRow& above = rows_[earlier.row];
  const TopRow& line = rows_[later.row];
  if (line.kind(0) == CellKind::value && is_one_short(earlier.row))
    return 0;  // It starts with its row number.
  const auto from_above = std::span(rows_).subspan(earlier.row, later.row - earlier.row);
  const bool is_wider =
      std::ranges::all_of(from_above, [&](const TopRow& other) { return other.row.used < line.row.used; });
  const bool has_keys_in_place = later.key_columns == earlier.key_columns;
  const auto between = from_above.subspan(1);
  bool changes_kind = false;  // A column turns from words to values at the later row, or back.
  bool has_value_below_name = false;
  bool follows_data = false;
  for (int column = 0; column < line.row.used; ++column) {
    const auto has_value = [&](const TopRow& other) { return other.kind(column) == CellKind::value; };
    const auto values_between = std::ranges::count_if(between, has_value);
    if (line.kind(column) == CellKind::word &&
        holds_values(rows_, later.row + 1, column) == (values_between == 0))
      changes_kind = true;
    if (above.kind(column) != CellKind::word) continue;
    if (has_value(line)) has_value_below_name = true;
    if (values_between > 1 && values_between == count(between)) follows_data = true;
  }
  // Columns may be named by numbers, such as years.
  if (is_wider && (line.after_gap || holds_values(rows_, later.row + 1, line.row.used - 1)))
    has_value_below_name = false;
  const auto sum = [](std::initializer_list<bool> signs) { return std::ranges::count(signs, true); };
  return static_cast<int>(sum({line.after_gap, is_wider, has_keys_in_place, changes_kind,
                               is_wider && line.length() > above.length(), is_wider && above.filled() == 1,
                               above.has(CellKind::value) && !line.has(CellKind::value)}) -
                          sum({has_value_below_name, follows_data}));
}

// Whether the later row heads a second block of the same table, so that the rows between them are data.
bool HeaderSearch::continues_table(int later, int earlier) const {
  if (later == earlier + 1) return false;
  const std::set<std::string> above = names_in(earlier);
  const std::set<std::string> names = names_in(later);
  const auto is_shared = [&](const std::string& name) {
    return !keys_.contains(name) && above.contains(name);
  };
  return names == above || std::ranges::any_of(names, is_shared);
}

// Whether the row is in the middle of a block, whose first row would be the header if it had the key names.
bool HeaderSearch::cuts_table(int row) const {
  const TopRow& line = rows_[row];
  int top = row;
  while (top > 0 && !rows_[top].after_gap && rows_[top - 1].row.used == line.row.used &&
         rows_[top - 1].filled() == line.filled())
    --top;
  return top < row && line.filled() > 1 && !rows_[top].has(CellKind::value) && columns_in(row) == 0 &&
         !heads_values(row);
}

// Whether the key names are in the lower row of two, beside the units of the other columns.
bool HeaderSearch::has_names_above(const Candidate& header) const {
  const TopRow& line = rows_[header.row];
  if (header.row == 0 || line.after_gap || header.is_short) return false;
  const TopRow& above = rows_[header.row - 1];
  if (above.length() != line.length() || above.row.broken) return false;
  if (columns_in(header.row - 1) > columns_in(header.row)) return true;
  // Else only a row of which no column could be read gives way.
  std::set<std::string> units;
  int columns = 0;
  for (int column = 0; column < std::max(above.row.used, line.row.used); ++column) {
    if (std::ranges::find(header.key_columns, column) != header.key_columns.end()) continue;
    if (above.text(column).empty() != line.text(column).empty()) return false;
    if (line.text(column).empty()) continue;
    if (!is_unit(line.text(column))) return false;
    units.insert(line.text(column));
    ++columns;
  }
  return count(units) < columns && columns_in(header.row) == 0;
}

// A key's name that is merged down over the row of units is in that row too.
bool HeaderSearch::is_units_of(int row, const Candidate& header) const {
  const TopRow& line = rows_[row];
  const TopRow& names = rows_[header.row];
  return row == header.row + 1 && !line.after_gap && !names.has(CellKind::value) &&
         line.length() == names.length() && line.row.used <= names.row.used &&
         std::ranges::any_of(line.texts, is_unit) &&
         role_of(rows_, row, names, header.key_columns, expectation_) == RowRole::units;
}

Candidate HeaderSearch::choose() {
  Candidate best = candidate_at(0);
  for (int row = 1; row < std::min(count(rows_), limits::title_rows + 1); ++row) {
    Candidate later = candidate_at(row);
    bool displaces = later.key_columns.size() > best.key_columns.size();
    if (later.key_columns.size() == best.key_columns.size() && !is_complete(later)) {
      const TopRow& first = rows_[best.row];
      displaces = first.filled() == 1 && first.row.used != rows_[row].row.used && rows_alike(row) > 1;
    } else if (later.key_columns.size() == best.key_columns.size() && !later.key_columns.empty()) {
      const int gain = columns_in(row) - columns_in(best.row);
      displaces = gain > 0;
      if (gain == 0 && !is_units_of(row, best)) {
        const int signs = signs_of_header(later, best);
        displaces = signs > 1 && !continues_table(row, best.row);
        if (signs > 0 && !rival_) rival_ = row;
      }
    }
    if (!displaces) continue;
    best = std::move(later);
    rival_.reset();
  }
  return best;
}

// Returns the header's last row.
int HeaderSearch::skip_units(const Candidate& header) {
  constexpr int most_rows = 3;
  int last = header.row;
  for (; last + 1 < std::min(count(rows_), header.row + most_rows); ++last) {
    const RowRole role = role_of(rows_, last + 1, rows_[header.row], header.key_columns, expectation_);
    if (role == RowRole::units_with_key)
      layout_.doubts.push_back({&mistake::units_as_data, rows_[last + 1].row.span()});
    if (role != RowRole::units) break;
  }
  return last;
}

FoundHeader HeaderSearch::run() {
  const Candidate best = choose();
  const TopRow& line = rows_[best.row];
  layout_ = {separator_, line.row, line.row.span(), line.end};
  HeaderMerit merit{count(best.key_columns), columns_in(best.row), rows_alike(best.row), line.filled()};
  if (!is_complete(best) || best.key_columns.empty()) return {std::move(layout_), merit};
  merit.alike = 0;
  Row& header = layout_.header;
  if (best.is_short || has_row_names(best.row)) {
    const Span first = header.cells.front();
    header.cells.insert(header.cells.begin(), {first.file, first.begin, first.begin});
    ++header.used;
    merit.is_plain = separator_ != ',';
    return {std::move(layout_), merit};
  }
  layout_.is_one_short = is_one_short(best.row);
  if (has_names_above(best)) {
    const TopRow& above = rows_[best.row - 1];
    for (int column = 0; column < above.row.used; ++column) {
      const bool is_key = std::ranges::find(best.key_columns, column) != best.key_columns.end();
      if (!is_key && !above.text(column).empty() && !columns_.contains(loose_name(line.text(column))))
        header.cells[column] = above.row.cells[column];
    }
    header.used = std::max(header.used, above.row.used);
  } else if (cuts_table(best.row)) {
    layout_.doubts.push_back({&mistake::data_as_header, line.row.span()});
  }
  const int last = skip_units(best);
  layout_.body = rows_[last].end;
  if (rival_ && *rival_ > last)
    layout_.doubts.push_back({&mistake::header_as_data, rows_[*rival_].row.span()});
  return {std::move(layout_), merit};
}

}  // namespace

FoundHeader find_header(const TopRows& rows, char separator, const Expectation& expectation) {
  return HeaderSearch(rows, separator, expectation).run();
}

}  // namespace pfsddp
