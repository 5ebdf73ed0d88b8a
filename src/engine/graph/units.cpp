#include "engine/graph/units.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/reach.hpp"

namespace pfsddp::engine {
namespace {

// For each number of `field`, which holds one side of the rows or of the columns, its sizes over the
// outcomes.
std::vector<lp::Magnitudes::Bound> bounds_of(const Stage& stage, Field field) {
  const bool is_lower = field == Field::row_lower || field == Field::column_lower;
  const std::span<const double> base = field_of(stage.base, field);
  std::vector<lp::Magnitudes::Bound> bounds(base.size(), {.least = infinity});
  const auto add = [&](int k, double value) {
    if (value == 0 || !std::isfinite(value)) return;
    const double size = std::abs(value);
    const auto [index, largest, least, forced] = bounds[k];
    bounds[k] = {k, std::max(largest, size), std::min(least, size),
                 (value > 0) == is_lower ? std::max(forced, size) : forced};
  };
  for (int k = 0; k < count(base); ++k) add(k, base[k]);
  for (const Outcome& outcome : stage.outcomes) {
    for (const Change& change : outcome.changes) {
      if (change.field == field) add(change.position, change.value);
    }
  }
  return bounds;
}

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
      const bool of_rows = field == Field::row_lower || field == Field::row_upper;
      for (lp::Magnitudes::Bound bound : bounds_of(stage, field)) {
        if (bound.size == 0) continue;
        bound.index = of_rows ? magnitudes.rows + bound.index : entity(bound.index);
        (of_rows ? magnitudes.row_bounds : magnitudes.column_bounds).push_back(bound);
      }
    }
    magnitudes.rows += count(stage.rows);
  }
  for (int k = 0; k < count(problem.initial_state); ++k) {
    const double size = std::abs(problem.initial_state[k]);
    if (size > 0)
      magnitudes.column_bounds.push_back({entity_behind(problem, 0, ColumnIndex(k)).value, size, size, size});
  }
  return magnitudes;
}

// A limit that never binds must not set the scale, or the model's real numbers sink below the tolerances. If
// the scale depends on far limits, an experiment shows how far the cost really drives the decisions.
lp::Units balanced_units(const Problem& problem) {
  lp::Magnitudes magnitudes = magnitudes_of(problem);
  lp::Units by_all_limits = lp::balance(magnitudes, lp::FarLimits::bind);
  if (by_all_limits == lp::balance(magnitudes, lp::FarLimits::never_bind)) return by_all_limits;
  if (const auto reached = sizes_that_cost_reaches(problem))
    magnitudes.column_bounds.insert(magnitudes.column_bounds.end(), reached->begin(), reached->end());
  return lp::balance(magnitudes, lp::FarLimits::never_bind);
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
  const lp::Units balanced = balanced_units(problem);
  Units units;
  std::vector<double> costs;
  std::vector<std::vector<double>> weights(tier_count(problem));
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
      const double weight = stage_weights[i.value] * row[i];
      weights[tier_of(problem, stage, i)].push_back(weight);
      costs.push_back(penalty * weight);
    }
  }

  const double cost = lp::central_unit(costs);
  units.cost = problem.sense == Sense::minimize ? cost : -cost;
  for (const std::vector<double>& own : weights) {
    TierUnits& tier = units.tiers.emplace_back(lp::central_unit(own));
    if (own.empty()) continue;
    tier.least_weight = std::ranges::min(own) / tier.violation;
    tier.exchange_rate = std::max(1.0, std::ranges::max(costs) / cost) / tier.least_weight;
  }
  return units;
}

}  // namespace pfsddp::engine
