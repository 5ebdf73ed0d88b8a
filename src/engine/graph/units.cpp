#include "engine/graph/units.hpp"

#include <algorithm>
#include <cmath>

#include "lp/scaling.hpp"

namespace pfsddp::engine {
namespace {

lp::Magnitudes magnitudes_of(const Problem& problem) {
  lp::Magnitudes magnitudes;
  magnitudes.columns = count(problem.entities);
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const auto entity = [&](int j) { return entity_behind(problem, t, ColumnIndex(j)).value; };
    const std::vector<double> coefficients = largest_sizes(stage, Field::coefficient);
    for (int i = 0; i < count(stage.rows); ++i) {
      for (int k = stage.matrix.start[i]; k < stage.matrix.start[i + 1]; ++k) {
        if (coefficients[k] == 0) continue;
        magnitudes.entries.push_back(
            {magnitudes.rows + i, entity(stage.matrix.column[k].value), coefficients[k]});
      }
    }
    for (const Field field : {Field::row_lower, Field::row_upper, Field::column_lower, Field::column_upper}) {
      const std::vector<double> sizes = largest_sizes(stage, field);
      for (int k = 0; k < count(sizes); ++k) {
        if (sizes[k] == 0) continue;
        if (field == Field::row_lower || field == Field::row_upper) {
          magnitudes.row_bounds.push_back({magnitudes.rows + k, sizes[k]});
        } else {
          magnitudes.column_bounds.push_back({entity(k), sizes[k]});
        }
      }
    }
    magnitudes.rows += count(stage.rows);
  }
  for (int k = 0; k < count(problem.initial_state); ++k) {
    const double size = std::abs(problem.initial_state[k]);
    if (size > 0) magnitudes.column_bounds.push_back({entity_behind(problem, 0, ColumnIndex(k)).value, size});
  }
  return magnitudes;
}

}  // namespace

EntityIndex entity_behind(const Problem& problem, int stage, ColumnIndex column) {
  if (stage == 0 || column.value >= problem.stages[stage].incoming) {
    return problem.stages[stage].columns[column];
  }
  const Stage& before = problem.stages[stage - 1];
  return before.columns[before.outgoing[column.value]];
}

std::vector<double> largest_sizes(const Stage& stage, Field field) {
  const auto size_of = [](double value) { return std::isfinite(value) ? std::abs(value) : 0; };
  std::vector<double> sizes;
  for (const double value : field_of(stage.base, field)) sizes.push_back(size_of(value));
  for (const Outcome& outcome : stage.outcomes) {
    for (const Change& change : outcome.changes) {
      if (change.field != field) continue;
      sizes[change.position] = std::max(sizes[change.position], size_of(change.value));
    }
  }
  return sizes;
}

Units choose_units(const Problem& problem, double penalty) {
  const lp::Units balanced = lp::balance(magnitudes_of(problem));
  Units units;
  std::vector<double> costs;
  std::vector<double> weights;
  auto next_row = balanced.row.begin();
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    auto& column = units.column.emplace_back();
    for (ColumnIndex j; j < stage.columns.end_index(); ++j) {
      column.push_back(balanced.column[entity_behind(problem, t, j).value]);
    }
    const auto& row = units.row.emplace_back(next_row, next_row + count(stage.rows));
    next_row += count(stage.rows);

    const std::vector<double> stage_costs = largest_sizes(stage, Field::cost_coefficient);
    for (int k = 0; k < count(stage_costs); ++k) {
      costs.push_back(stage_costs[k] * column[stage.costs.column[k]]);
    }
    const std::vector<double> stage_weights = largest_sizes(stage, Field::weight);
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      if (stage_weights[i.value] == 0) continue;
      weights.push_back(stage_weights[i.value] * row[i]);
      costs.push_back(penalty * weights.back());
    }
  }

  const double cost = lp::central_unit(costs);
  units.cost = problem.sense == Sense::minimize ? cost : -cost;
  units.violation = lp::central_unit(weights);
  if (!weights.empty()) {
    units.least_weight = std::ranges::min(weights) / units.violation;
    units.exchange_rate = std::max(1.0, std::ranges::max(costs) / cost) / units.least_weight;
  }
  return units;
}

}  // namespace pfsddp::engine
