#include "data/csv.hpp"

#include <algorithm>
#include <utility>

#include "base/index.hpp"
#include "base/limits.hpp"
#include "data/label.hpp"
#include "data/workbook/sheet.hpp"

namespace pfsddp {
namespace {

// After this many, the user has the picture.
constexpr int ragged_rows_reported = 100;

// Where commas separate, a decimal comma lengthens its row and shifts the cells after it. So empty cells past
// the header's end are excused only if all rows have them.
bool fits(const Row& row, const Layout& layout, std::size_t first_length) {
  const std::size_t length = row.cells.size();
  if (length == layout.header.cells.size()) return true;
  if (count(row.cells) < layout.header.used || row.used > layout.header.used) return false;
  return length < layout.header.cells.size() || layout.separator != ',' || length == first_length;
}

// Counts separators inside quotes too, which is soon done and errs on the safe side.
std::ptrdiff_t cells_in(std::string_view text, char separator) {
  return std::ranges::count_if(text, [&](char byte) { return byte == separator || byte == '\n'; });
}

// A text that is merged across columns is the value of each, unless it is a heading with its row to itself.
void continue_merged_texts(const Sources& sources, Row& row) {
  const auto is_filled = [&](Span cell) {
    return cell.end > cell.begin && sources.text(cell) != continued_text;
  };
  const auto is_continued = [&](Span cell) { return sources.text(cell) == continued_text; };
  if (std::ranges::none_of(row.cells, is_continued) || std::ranges::count_if(row.cells, is_filled) < 2)
    return;
  for (int k = 1; k < count(row.cells); ++k) {
    if (is_continued(row.cells[k])) row.cells[k] = row.cells[k - 1];
  }
}

}  // namespace

std::optional<Csv> read_csv(const Sources& sources, int file, const SourceSpan& origin, DiagnosticLog& log,
                            const Expectation& expectation) {
  const auto report = [&](Diagnostic diagnostic, Span place) {
    if (origin.file.empty()) {
      diagnostic.span = sources.locate(place);
      log.add_in_data(std::move(diagnostic));
    } else {
      diagnostic.related.push_back({sources.locate(place), phrase(note::in_data)});
      log.add(std::move(diagnostic));
    }
    return std::nullopt;
  };
  const auto is_whole = [&](const Row& row) {
    if (row.broken) report(diagnose(mistake::broken_quotes, origin), *row.broken);
    if (count(row.cells) <= limits::table_columns) return !row.broken;
    report(diagnose(mistake::over_limit, origin, "cells in a row", phrase(note::at_least, row.cells.size()),
                    limits::table_columns),
           row.cells.front());
    return false;
  };
  const std::optional<Layout> layout = find_layout(sources, file, expectation);
  if (!layout) {
    log.add(diagnose(mistake::empty_csv, origin, sources.name(file)));
    return std::nullopt;
  }
  const Row& header = layout->header;
  const std::string_view names = sources.text(layout->header_line);
  if (header.cells.size() == 1 && names.find('|') != std::string_view::npos && !expectation.is_sheet)
    return report(diagnose(mistake::wrong_separator, origin, sources.name(file)), layout->header_line);
  if (!is_whole(header)) return std::nullopt;
  const std::ptrdiff_t cells = cells_in(sources.text(file), layout->separator);
  if (cells > limits::table_cells)
    return report(diagnose(mistake::over_limit, origin, "cells in a file", cells, limits::table_cells),
                  layout->header_line);

  Csv csv{{header.cells.begin(), header.cells.begin() + header.used},
          {},
          layout->separator,
          layout->notation,
          layout->header_line};
  const auto warn = [&](const LayoutDoubt& doubt) {
    report(diagnose(*doubt.warning, origin, sources.name(file)), doubt.row);
  };
  std::ranges::for_each(layout->doubts, warn);
  bool may_repeat_header = layout->doubts.empty();
  RowScanner scanner{sources, file, layout->separator, layout->body};
  std::size_t first_length = 0;
  std::optional<Row> long_first_row;
  int ragged = 0;
  const auto report_ragged = [&](const Row& row) {
    Diagnostic diagnostic = diagnose(mistake::ragged_row, origin, counted(count(row.cells), "cell", "cells"),
                                     header.cells.size());
    if (layout->is_one_short && layout->separator != ',') diagnostic.help = phrase(hint::row_names);
    report(std::move(diagnostic),
           row.cells.size() > header.cells.size() ? row.cells[header.cells.size()] : row.span());
    ++ragged;
  };
  for (Row row; ragged < ragged_rows_reported && scanner.next(row);) {
    if (!is_whole(row)) return std::nullopt;
    if (first_length == 0) first_length = row.cells.size();
    if (long_first_row && row.cells.size() != first_length) report_ragged(*std::exchange(long_first_row, {}));
    if (!fits(row, *layout, first_length)) {
      report_ragged(row);
      continue;
    }
    if (csv.cells.empty() && !fits(row, *layout, 0)) long_first_row = row;
    // A row may hold nothing but a remark beside the table.
    const auto is_empty = [&](Span cell) { return cell_text(sources, cell).empty(); };
    if (row.used > header.used && std::all_of(row.cells.begin(), row.cells.begin() + header.used, is_empty))
      continue;
    // Files that are joined end to end each bring their header.
    if (may_repeat_header && sources.text(row.span()) == names) {
      warn({&mistake::header_as_data, row.span()});
      may_repeat_header = false;
    }
    if (expectation.is_sheet) continue_merged_texts(sources, row);
    csv.cells.insert(csv.cells.end(), row.cells.begin(), row.cells.begin() + header.used);
  }
  return ragged == 0 ? std::optional(std::move(csv)) : std::nullopt;
}

}  // namespace pfsddp
