#include "report/csv/cells.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/formula_guard.hpp"
#include "report/labels.hpp"

namespace pfsddp::report {

std::string csv_cell(std::string_view label) {
  std::string cell = guarded(label);
  // Semicolons and tabs are quoted too, because some locales split cells at them.
  if (cell.find_first_of(",;\t\"\r\n") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char byte : cell) quoted.append(byte == '"' ? 2 : 1, byte);
  return quoted + '"';
}

void append_number(std::string& text, double value) {
  std::array<char, 32> digits{};
  text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value + 0.0));  // No -0.
}

std::string csv_number(double value) {
  std::string text;
  append_number(text, value);
  return text;
}

std::string tier_column(std::string_view name, int tier) {
  return tier == 0 ? std::string(name) : fmt::format("{}_{}", name, tier + 1);
}

DisplayColumns::DisplayColumns(const Problem& problem)
    : labels_(has_stage_labels(problem)), units_(has_units(problem)) {}

std::string DisplayColumns::header() const {
  return std::string(labels_ ? ",label" : "") + (units_ ? ",unit" : "");
}

std::string DisplayColumns::cells(const Stage& stage, const std::string& unit) const {
  return (labels_ ? ',' + csv_cell(stage.label) : "") + (units_ ? ',' + csv_cell(unit) : "");
}

int index_columns(const Problem& problem) {
  int columns = 1;
  for (const Entity& entity : problem.entities) {
    if (problem.symbols[entity.symbol].kind == SymbolKind::internal) continue;
    columns = std::max(columns, count(entity.indices));
  }
  return columns;
}

std::string name_header(int columns) {
  std::string header = "name,";
  for (int k = 1; k <= columns; ++k) header += fmt::format("index_{},", k);
  return header;
}

std::string name_cells(std::string_view name, std::span<const std::string> indices, int columns) {
  std::string cells = csv_cell(name) + ',';
  for (const std::string& index : indices) cells += csv_cell(index) + ',';
  return cells.append(columns - count(indices), ',');
}

std::string name_cells(const Problem& problem, EntityIndex entity, int columns) {
  return name_cells(symbol_of(problem, entity).name, problem.entities[entity].indices, columns);
}

}  // namespace pfsddp::report
