#include "engine/analysis/unboundedness.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/tolerances.hpp"
#include "engine/graph/units.hpp"
#include "engine/sddp/train.hpp"
#include "lp/scaling.hpp"
#include "problem/without_cost.hpp"

namespace pfsddp::engine {
namespace {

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

// Each column is held within one typical quantity, so that the optimum is finite. The violation may not grow,
// so hard constraints become ordinary ones, unless it is `penalized`. Only the last tier ever is.
Problem recession_problem(const Problem& problem, const Units& units, bool penalized) {
  Problem recession = relaxed(problem);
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
    rewrite(stage, Field::weight, [&](int i, double weight) {
      return penalized && tier_of(problem, stage, RowIndex(i)) == tier_count(problem) - 1 ? weight : 0;
    });
  }
  for (Entity& entity : recession.entities) entity.tier = 0;
  recession.priorities.resize(1);
  return recession;
}

// A slight cost on moving, so that what does not help the gain stays still.
Problem with_friction(Problem recession, const Units& units) {
  for (int t = 0; t < count(recession.stages); ++t) {
    Stage& stage = recession.stages[t];
    for (ColumnIndex j(stage.incoming); j < stage.columns.end_index(); ++j) {
      const double direction =
          (stage.base.column_upper[j] > 0 ? 1 : 0) - (stage.base.column_lower[j] < 0 ? 1 : 0);
      stage.costs.column.push_back(j);
      stage.base.cost_coefficient.push_back(tolerance::recession_friction * direction * units.cost /
                                            units.column[t][j]);
    }
    stage.costs.start.push_back(count(stage.costs.column));
    stage.base.cost_constant.push_back(0);
    stage.cost_parts.emplace_back();
  }
  return recession;
}

bool proves_gain(const Problem& recession, const Units& units, const Result& result) {
  if (!result.evaluation || (!result.evaluation->exact && is_risk_averse(recession))) return false;
  const Evaluation& evaluation = *result.evaluation;
  const double gain = -evaluation.penalized_cost.value_or(evaluation.cost) / units.cost;
  const double noise =
      std::max(evaluation.cost_half_width, evaluation.penalized_half_width) / std::abs(units.cost);
  return gain - 2 * noise > tolerance::recession_share * lp::typical_quantity;
}

// The columns that move in a stage, and the rows that carry their movement.
void add_movers(const Stage& stage, int t, const Units& units, const StageRecord& record,
                std::vector<ConflictMember>& members) {
  const auto moves = [&](ColumnIndex j) {
    return std::abs(record.columns[j]) >
           tolerance::recession_share * lp::typical_quantity * units.column[t][j];
  };
  for (ColumnIndex j(stage.incoming); j < stage.columns.end_index(); ++j) {
    if (moves(j))
      members.push_back({record.columns[j] > 0 ? ConflictMember::Kind::rises : ConflictMember::Kind::falls, t,
                         record.outcome, j.value});
  }
  const StageValues values = realize(stage, record.outcome);
  const auto columns = stage.matrix.column.begin();
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    if (applies(values, i) && std::any_of(columns + stage.matrix.start[i.value],
                                          columns + stage.matrix.start[i.value + 1], moves)) {
      members.push_back({ConflictMember::Kind::row, t, record.outcome, i.value});
    }
  }
}

// On the scenario that gains most. The stage named is the first in which anything moves.
Conflict name_movers(const Problem& recession, const Units& units, const SavedPolicy& policy,
                     const SimulateFunction& simulate) {
  Conflict conflict;
  double lowest = infinity;
  const auto consider = [&](const ScenarioRecord& scenario) {
    if (scenario.cost / units.cost >= lowest) return;
    lowest = scenario.cost / units.cost;
    conflict.members.clear();
    for (int t = 0; t < count(recession.stages); ++t)
      add_movers(recession.stages[t], t, units, *scenario.stages[t], conflict.members);
  };
  simulate(recession, policy, consider);
  if (conflict.members.empty()) return conflict;
  return {conflict.members.front().stage, conflict.members.front().outcome, conflict.members};
}

}  // namespace

std::optional<Conflict> find_unbounded_ray(const Problem& problem, const Settings& settings,
                                           const Observer& observer, const SimulateFunction& simulate) {
  const Units units = choose_units(problem, 0);
  const Problem recession = recession_problem(problem, units, settings.method == Method::penalty);
  for (const Problem& candidate : {with_friction(recession, units), recession}) {
    const Result result = train(candidate, settings, observer);
    if (proves_gain(candidate, units, result)) return name_movers(candidate, units, *result.policy, simulate);
  }
  return std::nullopt;
}

Problem constraints_only(const Problem& problem) {
  Problem constraints = without_cost(problem);
  for (Stage& stage : constraints.stages) {
    const auto freed = [&](double limit) {
      return
          [&stage, limit](int i, double bound) { return stage.base.weight[RowIndex(i)] > 0 ? limit : bound; };
    };
    rewrite(stage, Field::row_lower, freed(-infinity));
    rewrite(stage, Field::row_upper, freed(infinity));
    rewrite(stage, Field::weight, zero);
  }
  return constraints;
}

}  // namespace pfsddp::engine
