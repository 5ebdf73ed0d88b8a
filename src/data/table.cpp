#include "data/table.hpp"

#include <algorithm>

#include "base/index.hpp"

namespace pfsddp {
namespace {

void read_cells(Table& table, const Csv& csv, const Sources& sources, LabelPool& labels, DiagnosticLog& log) {
  table.header = {csv.header.front().file, csv.header.front().begin, csv.header.back().end};
  std::vector<int> named;
  for (int k = 0; k < count(csv.header); ++k) {
    const Label name = labels.read(cell_text(sources, csv.header[k]));
    if (is_empty_cell(name)) continue;
    if (table.columns.insert({&name, 1}).is_new) {
      named.push_back(k);
      continue;
    }
    Diagnostic diagnostic =
        diagnose(mistake::repeated_column, sources.locate(table.request.span), plain(name));
    diagnostic.related.push_back({sources.locate(csv.header[k]), phrase(note::in_data)});
    log.add(std::move(diagnostic));
  }
  for (std::size_t row_start = 0; row_start < csv.cells.size(); row_start += csv.header.size()) {
    for (const int k : named) {
      Label cell = labels.read(cell_text(sources, csv.cells[row_start + k]));
      cell.origin = table.request.first_origin + count(table.cells);
      table.cells.push_back(cell);
      table.places.push_back(csv.cells[row_start + k]);
    }
  }
}

int rows_of(const Table& table) {
  return count(table.cells) / table.columns.size();
}

// Returns the column's position, if the table has it.
std::optional<int> check_column(const Table& table, const ColumnRequest& request, bool may_be_empty,
                                const Sources& sources, DiagnosticLog& log) {
  const std::optional<int> column = table.columns.find({&request.name, 1});
  if (!column) {
    log.add(unknown_column(sources, table, request.name, request.span));
    return std::nullopt;
  }
  // Searching a large set for a suggestion is slow, and the log folds all but the first few anyway.
  int suggestions_left = 10;
  for (int row = 0; row < rows_of(table); ++row) {
    const Label& cell = table.cell(row, *column);
    if (is_empty_cell(cell)) {
      if (!may_be_empty) log.add(empty_cell(sources, table, row, *column, request.span));
    } else if (request.allowed && !request.allowed->find({&cell, 1})) {
      Diagnostic diagnostic = diagnose(mistake::cell_outside_set, sources.locate(request.span), spelled(cell),
                                       plain(request.name), request.allowed_name, sketch(*request.allowed));
      diagnostic.related.push_back({sources.locate(table.place(cell)), phrase(note::in_data)});
      if (suggestions_left-- > 0) suggest_member(diagnostic, {&cell, 1}, *request.allowed);
      log.add(std::move(diagnostic));
    }
  }
  return column;
}

SharedSet index_rows(const Table& table, const std::vector<int>& key_columns, const Sources& sources,
                     DiagnosticLog& log) {
  auto keys = std::make_shared<TupleSet>(count(key_columns));
  std::vector<Label> key;
  for (int row = 0; row < rows_of(table); ++row) {
    key.clear();
    for (const int column : key_columns) key.push_back(table.cell(row, column));
    const auto [position, is_new] = keys->insert(key);
    if (is_new || std::ranges::any_of(key, is_empty_cell)) continue;
    Diagnostic diagnostic = diagnose(mistake::repeated_key, sources.locate(table.request.key.front().span),
                                     table.request.name, spelled(key));
    diagnostic.related = {{sources.locate(table.place(key.front())), phrase(note::in_data)},
                          {sources.locate(table.place((*keys)[position].front())), phrase(note::first_here)}};
    log.add(std::move(diagnostic));
  }
  return keys;
}

}  // namespace

std::optional<Table> read_table(const Sources& sources, int file, TableRequest request, LabelPool& labels,
                                DiagnosticLog& log) {
  const int errors_before = log.errors();
  const std::optional<Csv> csv = read_csv(sources, file, sources.locate(request.span), log);
  if (!csv) return std::nullopt;
  Table table{std::move(request)};
  read_cells(table, *csv, sources, labels, log);
  if (table.cells.empty() && !table.request.fallback)
    log.add(diagnose(mistake::no_rows, sources.locate(table.request.span), sources.name(file)));
  std::vector<int> key_columns;
  for (const ColumnRequest& column : table.request.key) {
    if (const auto position = check_column(table, column, false, sources, log))
      key_columns.push_back(*position);
  }
  for (const ColumnRequest& column : table.request.checked) {
    check_column(table, column, table.request.fallback.has_value(), sources, log);
  }
  if (key_columns.size() == table.request.key.size())
    table.keys = index_rows(table, key_columns, sources, log);
  if (log.errors() > errors_before) return std::nullopt;
  return table;
}

Diagnostic unknown_column(const Sources& sources, const Table& table, const Label& name, Span span) {
  Diagnostic diagnostic = diagnose(mistake::unknown_column, sources.locate(span), table.request.name,
                                   plain(name), sketch(table.columns));
  diagnostic.related.push_back({sources.locate(table.header), phrase(note::header)});
  suggest_member(diagnostic, {&name, 1}, table.columns);
  return diagnostic;
}

Diagnostic empty_cell(const Sources& sources, const Table& table, int row, int column, Span span) {
  Diagnostic diagnostic = diagnose(mistake::empty_cell, sources.locate(span), table.request.name,
                                   plain(table.columns[column].front()));
  diagnostic.related.push_back({sources.locate(table.place(table.cell(row, column))), phrase(note::in_data)});
  return diagnostic;
}

}  // namespace pfsddp
