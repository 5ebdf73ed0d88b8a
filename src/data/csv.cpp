#include "data/csv.hpp"

#include <algorithm>

#include "base/index.hpp"
#include "base/text.hpp"
#include "data/label.hpp"

namespace pfsddp {
namespace {

struct Row {
  std::vector<Span> cells{};
  std::optional<Span> broken{};  // A cell whose quotes do not enclose it. The row ends there.

  [[nodiscard]] Span span() const { return {cells.front().file, cells.front().begin, cells.back().end}; }
};

// Past the quote that closes the one at `open`.
std::optional<std::size_t> closing_quote(std::string_view text, std::size_t open) {
  std::size_t at = text.find('"', open + 1);
  while (at != std::string_view::npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at == std::string_view::npos ? std::nullopt : std::optional(at + 1);
}

// Reads the row at `at`, and moves `at` to the next.
Row read_row(std::string_view text, int file, std::size_t& at) {
  const auto cell_end = [&](std::size_t from) {
    while (from < text.size() && text[from] != ',' && text[from] != '\n') ++from;
    return from;
  };
  Row row;
  while (true) {
    std::size_t end = cell_end(at);
    std::string_view cell = trim(text.substr(at, end - at));
    const auto begin = static_cast<std::size_t>(cell.data() - text.data());
    bool broken = false;
    if (cell.starts_with('"')) {
      const std::optional<std::size_t> close = closing_quote(text, begin);
      broken = !close || !trim(text.substr(*close, cell_end(*close) - *close)).empty();
      if (!broken) {
        end = cell_end(*close);
        cell = text.substr(begin, *close - begin);
      }
    }
    row.cells.push_back({file, static_cast<int>(begin), static_cast<int>(begin + cell.size())});
    if (broken) row.broken = row.cells.back();
    at = end + 1;
    if (broken || end == text.size() || text[end] == '\n') return row;
  }
}

// What separates the names of a header that has no comma between them. Empty if nothing does.
std::string_view foreign_separator(std::string_view header) {
  if (header.find(';') != std::string_view::npos) return "semicolons";
  if (header.find('\t') != std::string_view::npos) return "tabs";
  return header.find('|') != std::string_view::npos ? "vertical bars" : "";
}

}  // namespace

std::optional<Csv> read_csv(const Sources& sources, int file, const SourceSpan& origin, DiagnosticLog& log) {
  const std::string_view text = sources.text(file);
  const auto report = [&](Diagnostic diagnostic, Span place) {
    if (origin.file.empty()) {
      diagnostic.span = sources.locate(place);
    } else {
      diagnostic.related.push_back({sources.locate(place), phrase(note::in_data)});
    }
    log.add(std::move(diagnostic));
  };
  const int errors_before = log.errors();
  Csv csv;
  // Excel reads a first line `sep=,` as the name of the separator.
  for (std::size_t at = text.starts_with("sep=,\n") ? 6 : 0; at < text.size();) {
    const Row row = read_row(text, file, at);
    if (std::ranges::all_of(row.cells, [&](Span cell) { return cell_text(sources, cell).empty(); })) continue;
    if (csv.header.empty() && row.cells.size() == 1) {
      const std::string_view separator = foreign_separator(sources.text(row.span()));
      if (!separator.empty()) {
        report(diagnose(mistake::wrong_separator, origin, sources.name(file), separator), row.span());
        break;
      }
    }
    if (row.broken) {
      report(diagnose(mistake::broken_quotes, origin), *row.broken);
      break;
    }
    if (csv.header.empty()) {
      csv.header = row.cells;
    } else if (row.cells.size() == csv.header.size()) {
      csv.cells.insert(csv.cells.end(), row.cells.begin(), row.cells.end());
    } else {
      report(diagnose(mistake::ragged_row, origin, counted(count(row.cells), "cell", "cells"),
                      csv.header.size()),
             row.cells.size() > csv.header.size() ? row.cells[csv.header.size()] : row.span());
    }
  }
  if (log.errors() > errors_before) return std::nullopt;
  if (!csv.header.empty()) return csv;
  log.add(diagnose(mistake::empty_csv, origin, sources.name(file)));
  return std::nullopt;
}

std::string cell_text(const Sources& sources, Span cell) {
  const std::string_view text = sources.text(cell);
  const bool quoted = text.size() >= 2 && text.starts_with('"') && text.ends_with('"');
  return std::string(quoted ? trim(unquote(text)) : text);
}

}  // namespace pfsddp
