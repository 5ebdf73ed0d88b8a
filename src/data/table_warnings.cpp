#include "data/table_warnings.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "base/index.hpp"
#include "base/unicode.hpp"

namespace pfsddp {
namespace {

std::string gist(const std::string& label) {
  std::string text = skeleton(label);
  std::erase(text, ' ');
  if (text.ends_with('.') || text.ends_with(':')) text.pop_back();
  return text;
}

// The model vouches for a label that it writes itself.
bool is_written(const Table& table, const Label& label) {
  return table.request.expectation.is_label && table.request.expectation.is_label(*label.text);
}

bool is_checked(const Table& table, int column) {
  const auto checks_it = [&](const ColumnRequest& request) {
    return request.allowed && table.find_column(request.name) == column;
  };
  return std::ranges::any_of(table.request.key, checks_it) ||
         std::ranges::any_of(table.request.checked, checks_it);
}

}  // namespace

void warn_of_total_row(const Table& table, const Sources& sources, DiagnosticLog& log) {
  static const std::set<std::string> words{"total",      "totals", "totais", "grandtotal",
                                           "totalgeral", "sum",    "soma"};
  if (table.keys->size() < 2) return;
  const Label& key = (*table.keys)[table.keys->size() - 1].front();
  if (key.text == nullptr || !words.contains(gist(*key.text)) || is_written(table, key)) return;
  Diagnostic diagnostic =
      diagnose(mistake::total_row, sources.locate(table.request.span), table.request.name, *key.text);
  diagnostic.related.push_back({sources.locate(table.place(key)), phrase(note::in_data)});
  log.add(std::move(diagnostic));
}

void warn_of_near_labels(const Table& table, int column, const Sources& sources, DiagnosticLog& log) {
  // The labels of a lone key are meant to differ.
  const bool is_the_key =
      count(table.request.key) == 1 && table.find_column(table.request.key.front().name) == column;
  if (is_the_key || is_checked(table, column)) return;
  TupleSet seen;
  std::unordered_map<std::string, const Label*> first_with;
  for (int row = 0; row < table.keys->size(); ++row) {
    const Label& cell = table.cell(row, column);
    if (cell.text == nullptr || !seen.insert({&cell, 1}).is_new) continue;
    const Label& first = *first_with.try_emplace(gist(*cell.text), &cell).first->second;
    if (first == cell || (is_written(table, first) && is_written(table, cell))) continue;
    Diagnostic diagnostic = diagnose(mistake::near_labels, sources.locate(table.request.span),
                                     plain(table.columns[column].front()), *first.text, *cell.text);
    diagnostic.related = {{sources.locate(table.place(cell)), phrase(note::in_data)},
                          {sources.locate(table.place(first)), phrase(note::first_here)}};
    log.add(std::move(diagnostic));
    return;
  }
}

}  // namespace pfsddp
