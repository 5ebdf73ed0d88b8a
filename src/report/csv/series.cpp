#include "report/csv/series.hpp"

#include <span>

#include "report/totals.hpp"

namespace pfsddp::report {
namespace {

// A StageRecord and StageStatistics have the same vectors.
template <class Figures>
const auto& pick(const Series& series, const Figures& figures) {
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
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    if (stage.number == 0) continue;
    const auto add = [&](Table table, std::span<const EntityIndex> entities, int first = 0,
                         bool expression = false) {
      for (int k = first; k < count(entities); ++k) {
        if (is_shown(problem, entities[k])) all.push_back({table, t, entities[k], k, expression});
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

double value_of(const Series& series, const ScenarioRecord& scenario) {
  return pick(series, *scenario.stages[series.stage]);
}

const Spread& spread_of(const Series& series, const Evaluation& evaluation) {
  return pick(series, evaluation.stages[series.stage]);
}

}  // namespace pfsddp::report
