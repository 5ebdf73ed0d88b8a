#include "data/top_rows.hpp"

#include <algorithm>

#include "base/index.hpp"
#include "base/limits.hpp"
#include "data/dates.hpp"
#include "data/numbers.hpp"

namespace pfsddp {
namespace {

constexpr int rows_sampled = 20;

CellKind kind_of_cell(const std::string& text) {
  if (text.empty()) return CellKind::empty;
  if (text.find_first_not_of('-') == std::string::npos || text == "–" || text == "—") return CellKind::dash;
  if (says_missing(text)) return CellKind::missing;
  if (is_spreadsheet_error(text)) return CellKind::value;
  const auto [with_point, with_comma] = number_readings(text);
  if (with_point || with_comma || is_dressed_number(text)) return CellKind::value;
  const auto [day_first, month_first] = date_readings(text);
  // Times, months and other stamps, such as 13:30 and 2024-01-31T13:30Z.
  const bool is_stamp = text.size() > 3 && text.find_first_not_of("0123456789") > 0 &&
                        text.find_first_not_of("0123456789-/:.+ TZ") == std::string::npos;
  return day_first || month_first || is_stamp ? CellKind::value : CellKind::word;
}

}  // namespace

CellKind TopRow::kind(int column) const {
  return column >= 0 && column < count(kinds) ? kinds[column] : CellKind::empty;
}

const std::string& TopRow::text(int column) const {
  static const std::string nothing;
  return column >= 0 && column < count(texts) ? texts[column] : nothing;
}

int TopRow::filled() const {
  return count(kinds) - static_cast<int>(std::ranges::count(kinds, CellKind::empty));
}

bool TopRow::has(CellKind wanted) const {
  return std::ranges::find(kinds, wanted) != kinds.end();
}

TopRows top_rows(RowScanner scanner) {
  const std::string_view text = scanner.sources.text(scanner.file);
  TopRows rows;
  for (Row row; count(rows) <= limits::title_rows + rows_sampled && scanner.next(row);) {
    TopRow top{row, scanner.at};
    top.after_gap =
        !rows.empty() && text.find('\n', rows.back().end) < static_cast<std::size_t>(row.span().begin);
    top.starts_quoted = scanner.sources.text(row.cells.front()).starts_with('"');
    for (int k = 0; k < row.used; ++k)
      top.kinds.push_back(kind_of_cell(top.texts.emplace_back(cell_text(scanner.sources, row.cells[k]))));
    rows.push_back(std::move(top));
    if (count(row.cells) > limits::table_columns) break;
  }
  return rows;
}

bool holds_values(const TopRows& rows, int first, int column) {
  int lead = 0;
  for (int k = first; k < std::min(first + rows_sampled, count(rows)); ++k) {
    if (rows[k].kind(column) == CellKind::value) ++lead;
    if (rows[k].kind(column) == CellKind::word) --lead;
  }
  return lead > 0;
}

}  // namespace pfsddp
