#include "report/csv/scenario_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "problem/fingerprint.hpp"
#include "report/csv/cells.hpp"

namespace pfsddp::report {
namespace {

// Positions in scenario_file_names(). The Tables follow.
constexpr int list_file = 0;
constexpr int draws_file = 1;

int file_of(Table table) {
  return draws_file + 1 + static_cast<int>(table);
}

int draw_index_columns(const Problem& problem) {
  int columns = 1;
  for (const Stage& stage : problem.stages) {
    for (const Outcome& outcome : stage.outcomes) {
      if (outcome.label.find('[') == std::string::npos) continue;
      for (const DrawnValue& draw : draws_in(outcome.label)) columns = std::max(columns, count(draw.indices));
    }
  }
  return columns;
}

}  // namespace

std::vector<std::string> scenario_file_names() {
  std::vector<std::string> names{"scenarios.csv", "scenario_draws.csv"};
  for (const Table table : all_tables) names.push_back(fmt::format("scenario_{}", file_name(table)));
  return names;
}

ScenarioTables::ScenarioTables(const Problem& problem, Sink sink)
    : problem_(problem),
      sink_(std::move(sink)),
      series_(series_of(problem)),
      files_(scenario_file_names()),
      name_cells_(problem.entities.size()),
      draw_indices_(draw_index_columns(problem)) {
  const int indices = index_columns(problem);
  for (const Series& series : series_) {
    std::string& cells = name_cells_[series.entity];
    if (cells.empty()) cells = name_cells(problem, series.entity, indices);
  }
  std::string list_header = "scenario,probability,cost,violation,broken";
  for (int tier = 1; tier < tier_count(problem); ++tier) list_header += ',' + tier_column("violation", tier);
  sink_(files_[list_file], list_header + '\n');
  sink_(files_[draws_file], fmt::format("scenario,stage,{}value\n", name_header(draw_indices_)));
  for (const Table table : all_tables) {
    sink_(files_[file_of(table)],
          fmt::format("scenario,stage,{}{}value{}\n", name_header(indices), change_header(problem, table),
                      table == Table::violations ? ",broken" : ""));
  }
}

void ScenarioTables::add_draws(const std::string& name_cell, const ScenarioRecord& scenario) {
  std::string lines;
  for (int t = 0; t < count(scenario.stages); ++t) {
    const Stage& stage = problem_.stages[t];
    for (const DrawnValue& draw : draws_in(stage.outcomes[scenario.stages[t]->outcome].label)) {
      fmt::format_to(std::back_inserter(lines), "{},{},{}{}\n", name_cell, stage.number,
                     name_cells(draw.name, draw.indices, draw_indices_), csv_cell(draw.value));
    }
  }
  sink_(files_[draws_file], lines);
}

std::span<const double> ScenarioTables::add(std::string_view name, const ScenarioRecord& scenario) {
  const std::string name_cell = csv_cell(name);
  std::string line =
      fmt::format("{},{},{},{},{:d}", name_cell, csv_number(scenario.probability), csv_number(scenario.cost),
                  csv_number(scenario.violations.front()), scenario.broke_constraints);
  for (const double violation : std::span(scenario.violations).subspan(1))
    line += ',' + csv_number(violation);
  sink_(files_[list_file], line + '\n');
  add_draws(name_cell, scenario);

  values_.clear();
  std::string opening;
  int opened = -1;
  for (const Series& series : series_) {
    const double value = values_.emplace_back(value_of(series, scenario));
    if (series.change || !has_value(series, scenario) || (series.table == Table::violations && value == 0))
      continue;
    const Stage& stage = problem_.stages[series.stage];
    if (std::exchange(opened, series.stage) != series.stage)
      opening = fmt::format("{},{},", name_cell, stage.number);
    std::string& lines = lines_.at(static_cast<int>(series.table));
    lines.append(opening).append(name_cells_[series.entity]);
    append_changes(lines, series_, count(values_) - 1, [&](int change) {
      return has_value(series_[change], scenario) ? std::optional(values_[change]) : std::nullopt;
    });
    append_number(lines, value);
    if (series.table == Table::violations)
      lines += stage.base.weight[RowIndex(series.position)] > 0 ? ",0" : ",1";
    lines += '\n';
  }
  for (const Table table : all_tables) {
    std::string& lines = lines_.at(static_cast<int>(table));
    sink_(files_[file_of(table)], lines);
    lines.clear();
  }
  return values_;
}

}  // namespace pfsddp::report
