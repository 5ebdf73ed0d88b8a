#include "report/compare/tables_csv.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/compare/labels.hpp"
#include "report/csv/cells.hpp"
#include "report/totals.hpp"

namespace pfsddp::report {
namespace {

// Each after a comma. What is unknown stays empty.
std::string number_cells(std::initializer_list<std::optional<double>> values) {
  std::string text;
  for (const std::optional<double>& value : values) {
    text += ',';
    if (value && std::isfinite(*value)) append_number(text, *value);
  }
  return text;
}

std::string method_cells(const Contender& row) {
  if (row.method != Method::penalty) return fmt::format("{},,,", keyword(row.method));
  return fmt::format("{},{},{},", keyword(row.method), csv_number(row.penalty), keyword(row.grade));
}

std::string evaluation_cells(const Problem& problem, const Evaluation* own) {
  if (own == nullptr) return ",,,,,,,,";
  return number_cells({own->scenarios, own->infeasible_scenarios, own->cost, own->cost_half_width,
                       own->tiers.front().worst, own->tiers.front().expected, own->tiers.front().half_width,
                       count(violations_of(problem, *own))});
}

std::string difference_cells(const std::optional<Difference>& difference) {
  return difference ? number_cells({difference->mean, difference->half_width}) : ",,";
}

}  // namespace

std::string methods_csv(const Problem& problem, const Comparison& comparison) {
  std::string text(comparison_table_opening);
  text +=
      "reason,iterations,seconds,scenarios,broken_scenarios,cost,cost_half_width,worst_violation,"
      "expected_violation,violation_half_width,violated,price_error,extra_cost,extra_cost_half_width,"
      "extra_violation,extra_violation_half_width\n";
  for (const Contender& row : comparison.rows) {
    text += method_cells(row);
    text += row.result ? keyword(row.result->stop) : "not_run";
    text += row.result ? number_cells({row.result->iterations, row.result->seconds}) : ",,";
    text += evaluation_cells(problem, evaluation_of(row)) + number_cells({row.price_error});
    text += difference_cells(row.extra_cost) + difference_cells(row.extra_violation) + '\n';
  }
  return text;
}

std::string violations_csv(const Problem& problem, const Comparison& comparison) {
  const int columns = index_columns(problem);
  std::string text = fmt::format("{}{}stages,total,weighted,largest,found_by\n", comparison_table_opening,
                                 name_header(columns));
  for (const Contender& row : comparison.rows) {
    const Evaluation* evaluation = evaluation_of(row);
    if (evaluation == nullptr) continue;
    for (const Violation& violation : violations_of(problem, *evaluation)) {
      text += fmt::format("{}{}{}{},{}\n", method_cells(row), name_cells(problem, violation.entity, columns),
                          violation.stages.size(),
                          number_cells({violation.total, violation.weighted, violation.largest}),
                          found_by(violation.search_only));
    }
  }
  return text;
}

std::string price_errors_csv(const Problem& problem, const Comparison& comparison) {
  std::string text = fmt::format("{}name,price_error\n", comparison_table_opening);
  for (const Contender& row : comparison.rows) {
    for (const auto& [symbol, error] : row.price_errors) {
      text += method_cells(row) + csv_cell(problem.symbols[symbol].name) + number_cells({error}) + '\n';
    }
  }
  return text;
}

}  // namespace pfsddp::report
