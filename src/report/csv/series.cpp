#include "report/csv/series.hpp"

#include <span>

#include "report/labels.hpp"
#include "report/totals.hpp"

namespace pfsddp::report {
namespace {

// A StageRecord and StageStatistics have the same vectors.
template <class Figures>
const auto& pick(const Series& series, const Figures& figures) {
  if (series.change) {
    const auto& changes = figures.changes[*series.change];
    return series.table == Table::duals ? changes.rows[RowIndex(series.position)]
                                        : changes.states[series.position];
  }
  switch (series.table) {
    case Table::variables:
      return series.expression ? figures.expressions[series.position]
                               : figures.columns[ColumnIndex(series.position)];
    case Table::costs:
      return figures.cost_parts[series.position];
    case Table::duals:
      return figures.duals[RowIndex(series.position)];
    case Table::state_values:
      return figures.state_values[series.position];
    case Table::violations:
      break;
  }
  return figures.violations[RowIndex(series.position)];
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
    case Table::state_values:
      return "state_values.csv";
    case Table::violations:
      return "violations.csv";
  }
  return {};
}

std::vector<Series> series_of(const Problem& problem) {
  std::vector<Series> all;
  const int changes = has_hard_rows(problem) ? tier_count(problem) + 1 : 0;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    if (stage.number == 0) continue;
    const auto add = [&](Table table, std::span<const EntityIndex> entities, int first = 0,
                         bool expression = false) {
      for (int k = first; k < count(entities); ++k) {
        if (!is_shown(problem, entities[k])) continue;
        for (int change = 0; (table == Table::duals || table == Table::state_values) && change < changes;
             ++change)
          all.push_back({table, t, entities[k], k, false, change});
        all.push_back({table, t, entities[k], k, expression});
      }
    };
    add(Table::variables, stage.columns, stage.incoming);
    add(Table::variables, stage.expression_names, 0, true);
    add(Table::costs, stage.cost_parts);
    add(Table::duals, stage.rows);
    add(Table::state_values, std::span<const EntityIndex>(stage.columns).first(stage.incoming));
    add(Table::violations, stage.rows);
  }
  return all;
}

std::string unit_of(const Problem& problem, const Series& series) {
  if (series.table != Table::duals && series.table != Table::state_values)
    return symbol_of(problem, series.entity).unit;
  return series.change.value_or(tier_count(problem)) == tier_count(problem)
             ? price_unit(problem, series.entity)
             : "";
}

std::string change_header(const Problem& problem, Table table) {
  if (table != Table::duals && table != Table::state_values) return "";
  std::string header;
  for (int tier = 0; tier < tier_count(problem); ++tier)
    header += tier_column("violation_change", tier) + ',';
  return header + "cost_change,";
}

bool has_value(const Series& series, const ScenarioRecord& scenario) {
  return series.stage < count(scenario.stages) &&
         (!series.change || !scenario.stages[series.stage]->changes.empty());
}

double value_of(const Series& series, const ScenarioRecord& scenario) {
  return has_value(series, scenario) ? pick(series, *scenario.stages[series.stage]) : 0;
}

const Spread& spread_of(const Series& series, const Evaluation& evaluation) {
  static constexpr Spread unknown;
  const StageStatistics& stage = evaluation.stages[series.stage];
  return series.change && stage.changes.empty() ? unknown : pick(series, stage);
}

}  // namespace pfsddp::report
