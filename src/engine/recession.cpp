#include "engine/recession.hpp"

#include <algorithm>
#include <cmath>

#include "engine/chain/units.hpp"
#include "engine/passes/risk.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::engine {
namespace {

// Of a column's limit in the recession problem, or of the cost that it has there: less is rounding.
constexpr double least_share = 1e-7;

// Replaces each number of `field`, in every outcome, by change(position, value).
template <class Function>
void rewrite(Stage& stage, Field field, const Function& change) {
  const std::span<double> values = field_of(stage.base, field);
  for (Outcome& outcome : stage.outcomes) {
    for (Change& entry : outcome.changes) {
      if (entry.field == field) entry.value = change(entry.position, entry.value);
    }
  }
  for (int k = 0; k < count(values); ++k) values[k] = change(k, values[k]);
}

double zero(int /*position*/, double /*value*/) {
  return 0;
}

}  // namespace

Problem recession_problem(const Problem& problem, bool penalized) {
  const Units units = choose_units(problem, 0);
  Problem recession = problem;
  std::ranges::fill(recession.initial_state, 0);
  for (int t = 0; t < count(recession.stages); ++t) {
    Stage& stage = recession.stages[t];
    const auto row_bound = [](int /*row*/, double bound) { return std::isfinite(bound) ? 0 : bound; };
    const auto column_bound = [&](int j, double bound) {
      if (std::isfinite(bound)) return 0.0;
      return j < stage.incoming
                 ? bound
                 : std::copysign(lp::typical_quantity * units.column[t][ColumnIndex(j)], bound);
    };
    rewrite(stage, Field::row_lower, row_bound);
    rewrite(stage, Field::row_upper, row_bound);
    rewrite(stage, Field::column_lower, column_bound);
    rewrite(stage, Field::column_upper, column_bound);
    rewrite(stage, Field::cost_constant, zero);
    if (!penalized) rewrite(stage, Field::weight, zero);
  }
  return recession;
}

std::optional<Conflict> endless_gain(const Problem& recession, const Result& result) {
  if (!result.evaluation || (!result.evaluation->exact && is_risk_averse(recession))) return std::nullopt;
  const Evaluation& evaluation = *result.evaluation;
  const Units units = choose_units(recession, 0);
  const double gain = -evaluation.penalized_cost.value_or(evaluation.cost) / units.cost;
  const double noise =
      std::max(evaluation.cost_half_width, evaluation.penalized_half_width) / std::abs(units.cost);
  if (gain - 2 * noise <= least_share * lp::typical_quantity) return std::nullopt;

  // The first stage in which a priced column moves is named, with all that moves in any stage.
  std::optional<int> first;
  Conflict conflict;
  for (int t = 0; t < count(recession.stages); ++t) {
    const Stage& stage = recession.stages[t];
    const StageStatistics& statistics = evaluation.stages[t];
    for (ColumnIndex j(stage.incoming); j < stage.columns.end_index(); ++j) {
      const Spread& spread = statistics.columns[j];
      if (std::max(spread.max, -spread.min) <= least_share * lp::typical_quantity * units.column[t][j])
        continue;
      const bool rises = spread.max > -spread.min;
      conflict.culprits.push_back({rises ? Culprit::Kind::rises : Culprit::Kind::falls, t, -1, j.value});
      first = first.value_or(t);
    }
  }
  conflict.stage = first.value_or(0);
  return conflict;
}

Problem laws_only(const Problem& problem) {
  Problem laws = problem;
  for (Stage& stage : laws.stages) {
    const auto freed = [&](double limit) {
      return
          [&stage, limit](int i, double bound) { return stage.base.weight[RowIndex(i)] > 0 ? limit : bound; };
    };
    rewrite(stage, Field::row_lower, freed(-infinity));
    rewrite(stage, Field::row_upper, freed(infinity));
    for (const Field field : {Field::weight, Field::cost_coefficient, Field::cost_constant})
      rewrite(stage, field, zero);
  }
  return laws;
}

}  // namespace pfsddp::engine
