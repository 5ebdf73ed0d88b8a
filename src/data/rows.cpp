#include "data/rows.hpp"

#include "base/formula_guard.hpp"
#include "base/index.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace pfsddp {
namespace {

// Past the quote that closes the one at `open`.
std::optional<std::size_t> closing_quote(std::string_view text, std::size_t open) {
  std::size_t at = text.find('"', open + 1);
  while (at != std::string_view::npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at == std::string_view::npos ? std::nullopt : std::optional(at + 1);
}

// Reads the row at the scanner's place, and moves that to the next.
void read_row(RowScanner& scanner, Row& row) {
  const std::string_view text = scanner.sources.text(scanner.file);
  const auto cell_end = [&](std::size_t from) {
    while (from < text.size() && text[from] != scanner.separator && text[from] != '\n') ++from;
    return from;
  };
  row.cells.clear();
  row.broken.reset();
  row.used = 0;
  while (true) {
    std::size_t end = cell_end(scanner.at);
    std::string_view cell = trim(text.substr(scanner.at, end - scanner.at));
    const auto begin = static_cast<std::size_t>(cell.data() - text.data());
    bool broken = false;
    bool empty = cell.empty();
    if (cell.starts_with('"')) {
      const std::optional<std::size_t> close = closing_quote(text, begin);
      broken = !close || !trim(text.substr(*close, cell_end(*close) - *close)).empty();
      if (!broken) {
        end = cell_end(*close);
        cell = text.substr(begin, *close - begin);
        empty = trim(cell.substr(1, cell.size() - 2)).empty();
      }
    }
    row.cells.push_back({scanner.file, static_cast<int>(begin), static_cast<int>(begin + cell.size())});
    if (!empty) row.used = count(row.cells);
    if (broken) row.broken = row.cells.back();
    if (broken || count(row.cells) > limits::table_columns) end = std::min(text.find('\n', end), text.size());
    scanner.at = end + 1;
    if (end == text.size() || text[end] == '\n') return;
  }
}

}  // namespace

bool RowScanner::next(Row& row) {
  while (at < sources.text(file).size()) {
    read_row(*this, row);
    // A table copied from a chat or a web page may bring its code fence along.
    const bool is_fence = row.cells.size() == 1 && sources.text(row.span()) == "```";
    if ((row.used > 0 && !is_fence) || count(row.cells) > limits::table_columns) return true;
  }
  return false;
}

std::string cell_text(const Sources& sources, Span cell) {
  const std::string_view text = sources.text(cell);
  const bool quoted = text.size() >= 2 && text.starts_with('"') && text.ends_with('"');
  return std::string(quoted ? unguarded(trim(unquote(text))) : unguarded(text));
}

}  // namespace pfsddp
