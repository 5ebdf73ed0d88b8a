#include "engine/graph/record.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {
namespace {

struct Sum {
  double value = 0;
  double size = 0;  // Of its terms.
};

Sum evaluate(const SparsePattern& pattern, const std::vector<double>& coefficients, int row,
             const IndexedVector<ColumnIndex, double>& columns) {
  Sum sum;
  for (int k = pattern.start[row]; k < pattern.start[row + 1]; ++k) {
    const double term = coefficients[k] * columns[pattern.column[k]];
    sum.value += term;
    sum.size += std::abs(term);
  }
  return sum;
}

struct Excess {
  double amount = 0;
  double bound = 0;  // That is passed by this amount.
};

Excess excess_of(double value, double lower, double upper) {
  if (value < lower) return {lower - value, lower};
  return value > upper ? Excess{value - upper, upper} : Excess{};
}

// A value within rounding of zero, or of a bound, is shown as just that.
double tidy(double value, double lower, double upper, double unit) {
  for (const double exact : {0.0, lower, upper}) {
    if (std::abs(value - exact) <= tolerance::shown_value(unit, value)) return exact;
  }
  return value;
}

// An incoming state's value is its reduced cost in its own stage.
std::vector<double> state_values(const Stage& stage, const StageValues& values,
                                 const IndexedVector<RowIndex, double>& duals) {
  std::vector<double> result(stage.incoming);
  for (int k = 0; k < count(stage.costs.column); ++k) {
    if (const int j = stage.costs.column[k].value; j < stage.incoming)
      result[j] += values.cost_coefficient[k];
  }
  for (RowIndex i; i < duals.end_index(); ++i) {
    for (int k = stage.matrix.start[i.value]; k < stage.matrix.start[i.value + 1]; ++k) {
      if (const int j = stage.matrix.column[k].value; j < stage.incoming)
        result[j] -= duals[i] * values.coefficient[k];
    }
  }
  return result;
}

}  // namespace

double weighted_violation(const StageValues& values, const StageRecord& record) {
  double sum = 0;
  for (RowIndex i; i < values.weight.end_index(); ++i) sum += values.weight[i] * record.violations[i];
  return sum;
}

StageRecord record_of(const PolicyGraph& graph, const Part& part, const StageValues& values,
                      std::span<const double> primal, std::span<const double> dual, bool elastic) {
  const Stage& stage = graph.problem->stages[part.stage];
  StageRecord record;
  for (ColumnIndex j; j < stage.columns.end_index(); ++j) {
    const double unit = graph.units.column[part.stage][j];
    record.columns.push_back(
        tidy(primal[part.column[j]] * unit, values.column_lower[j], values.column_upper[j], unit));
    const auto [excess, bound] = excess_of(record.columns[j], values.column_lower[j], values.column_upper[j]);
    record.accurate &= excess <= tolerance::accepted_row(unit, std::abs(record.columns[j]), bound);
  }
  for (int k = 0; k < count(stage.expression_names); ++k) {
    record.expressions.push_back(
        evaluate(stage.expressions, values.expression_coefficient, k, record.columns).value +
        values.expression_constant[k]);
  }
  for (int k = 0; k < count(stage.cost_parts); ++k) {
    record.cost_parts.push_back(evaluate(stage.costs, values.cost_coefficient, k, record.columns).value +
                                values.cost_constant[k]);
  }
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    const double unit = graph.units.row[part.stage][i];
    const double multiplier = dual[part.first_row + i.value];
    record.duals.push_back(std::abs(multiplier) > tolerance::shown_dual
                               ? multiplier * graph.units.cost / (unit * part.discount)
                               : 0);
    const Sum activity = evaluate(stage.matrix, values.coefficient, i.value, record.columns);
    const auto [excess, bound] = excess_of(activity.value, values.row_lower[i], values.row_upper[i]);
    const bool may_give_way = values.weight[i] > 0 || elastic;
    const bool violated = may_give_way && excess > tolerance::met_row(unit, activity.size, bound);
    record.violations.push_back(violated ? excess : 0);
    record.broke_constraints |= violated && values.weight[i] == 0;
    record.accurate &= may_give_way || excess <= tolerance::accepted_row(unit, activity.size, bound);
  }
  record.state_values = state_values(stage, values, record.duals);
  return record;
}

}  // namespace pfsddp::engine
