#include "report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <span>

#include "base/text.hpp"
#include "report/names.hpp"
#include "report/tally.hpp"

namespace pfsddp::report {
namespace {

bool is_plain_number(std::string_view text) {
  const std::optional<double> value = read_number(text);
  return value && std::isfinite(*value);
}

// The shortest text that reads back as the same number. Adding 0 turns -0 into 0.
std::string number(double value) {
  return fmt::format("{}", value + 0.0);
}

// Lines of `stage,name,index_1,...,mean,min,max`, and then the cells that are the table's own.
class Sheet {
 public:
  Sheet(const Problem& problem, std::string_view own_columns) : problem_(problem), text_(table_opening) {
    for (const Entity& entity : problem.entities) {
      if (problem.symbols[entity.symbol].kind == SymbolKind::internal) continue;
      indices_ = std::max(indices_, count(entity.indices));
    }
    for (int k = 2; k <= indices_; ++k) text_ += fmt::format("index_{},", k);
    text_ += fmt::format("mean,min,max,{}\n", own_columns);
  }

  void add(int stage, EntityIndex entity, const Spread& spread, std::string_view own_cells) {
    if (spread.min > spread.max || !is_shown(problem_, entity)) return;
    const auto out = std::back_inserter(text_);
    fmt::format_to(out, "{},{},", stage, csv_cell(symbol_of(problem_, entity).name));
    const std::vector<std::string>& indices = problem_.entities[entity].indices;
    for (const std::string& index : indices) text_ += csv_cell(index) + ',';
    text_.append(indices_ - count(indices), ',');
    fmt::format_to(out, "{},{},{},{}\n", number(spread.mean), number(spread.min), number(spread.max),
                   own_cells);
  }

  // Adds each entity with its kind as the one own cell.
  void add_with_kinds(int stage, std::span<const EntityIndex> entities, std::span<const Spread> spreads,
                      int first = 0) {
    for (int k = first; k < count(spreads); ++k) {
      add(stage, entities[k], spreads[k], keyword(symbol_of(problem_, entities[k]).kind));
    }
  }

  std::string take() { return std::move(text_); }

 private:
  const Problem& problem_;
  std::string text_;
  int indices_ = 1;
};

std::string variables_csv(const Problem& problem, const Evaluation& evaluation) {
  Sheet sheet(problem, "kind");
  for (int t = 0; t < count(evaluation.stages); ++t) {
    const Stage& stage = problem.stages[t];
    sheet.add_with_kinds(stage.number, stage.columns, evaluation.stages[t].columns, stage.incoming);
    sheet.add_with_kinds(stage.number, stage.expression_names, evaluation.stages[t].expressions);
  }
  return sheet.take();
}

std::string costs_csv(const Problem& problem, const Evaluation& evaluation) {
  Sheet sheet(problem, "discount");
  for (int t = 0; t < count(evaluation.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const std::vector<Spread>& parts = evaluation.stages[t].cost_parts;
    for (int k = 0; k < count(parts); ++k) {
      sheet.add(stage.number, stage.cost_parts[k], parts[k], number(stage.discount));
    }
  }
  return sheet.take();
}

std::string duals_csv(const Problem& problem, const Evaluation& evaluation) {
  Sheet sheet(problem, "kind");
  for (int t = 0; t < count(evaluation.stages); ++t) {
    sheet.add_with_kinds(problem.stages[t].number, problem.stages[t].rows, evaluation.stages[t].duals);
  }
  return sheet.take();
}

std::string violations_csv(const Problem& problem, const Evaluation& evaluation) {
  Sheet sheet(problem, "probability,weight");
  for (const Violation& violation : violations_of(problem, evaluation)) {
    for (const Breach& breach : violation.breaches) {
      sheet.add(breach.stage, violation.entity, breach.amount,
                number(breach.probability) + ',' + (breach.weight ? number(*breach.weight) : ""));
    }
  }
  return sheet.take();
}

}  // namespace

std::string_view file_name(Table table) {
  switch (table) {
    case Table::variables:
      return "variables.csv";
    case Table::costs:
      return "costs.csv";
    case Table::duals:
      return "duals.csv";
    case Table::violations:
      return "violations.csv";
  }
  return {};
}

std::string csv_text(Table table, const Problem& problem, const Evaluation& evaluation) {
  switch (table) {
    case Table::variables:
      return variables_csv(problem, evaluation);
    case Table::costs:
      return costs_csv(problem, evaluation);
    case Table::duals:
      return duals_csv(problem, evaluation);
    case Table::violations:
      return violations_csv(problem, evaluation);
  }
  return {};
}

std::string csv_cell(std::string_view label) {
  // Spreadsheets skip white space before they look for a formula.
  const std::size_t first = label.find_first_not_of(" \t\r\n");
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@").find(label[first]) != std::string_view::npos &&
                       !is_plain_number(label);
  std::string cell = (formula ? "'" : "") + std::string(label);
  // Semicolons and tabs are quoted too, because some locales split cells at them.
  if (cell.find_first_of(",;\t\"\r\n") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char byte : cell) quoted.append(byte == '"' ? 2 : 1, byte);
  return quoted + '"';
}

}  // namespace pfsddp::report
