#include "formats/write/oversize.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "problem/cycle.hpp"

namespace pfsddp::formats {
namespace {

// True for NaN.
bool is_oversize_factor(double value) {
  return !(std::abs(value) < limits::magnitude);
}

// A model may itself write 1e20 for a limit that never binds.
bool is_oversize_limit(double value) {
  return !(std::abs(value) <= limits::magnitude);
}

Diagnostic oversize(const std::string& what, double value) {
  return {
      .code = "E822",
      .message = fmt::format("{} would be {:g}, and solvers take a size of 1e20 for infinite", what, value),
      .notes =
          {"an export multiplies --penalty by each weight, and costs by their discount and risk weights"},
      .help = "use a smaller --penalty or smaller weights, or larger units"};
}

std::optional<Diagnostic> oversize_cost(const Problem& problem, const Stage& stage, const StageValues& values,
                                        double penalty) {
  const auto in_stage = [&](std::string_view what, EntityIndex entity) {
    return fmt::format("the {} `{}` in stage {}", what, name_of(problem, entity), stage.number);
  };
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    const double price = penalty * values.weight[i];
    if (applies(values, i) && is_oversize_factor(price))
      return oversize(in_stage("cost of violating", stage.rows[i]), price);
  }
  IndexedVector<ColumnIndex, double> costs(stage.columns.size());
  for (int k = 0; k < count(stage.costs.column); ++k)
    costs[stage.costs.column[k]] += stage.discount * values.cost_coefficient[k];
  for (ColumnIndex j; j < costs.end_index(); ++j) {
    if (is_oversize_factor(costs[j])) return oversize(in_stage("cost of", stage.columns[j]), costs[j]);
  }
  double constant = 0;
  for (const double part : values.cost_constant) constant += stage.discount * part;
  if (is_oversize_factor(constant))
    return oversize(fmt::format("the constant cost of stage {}", stage.number), constant);
  for (int k = 0; k < count(values.coefficient); ++k) {
    if (is_oversize_factor(values.coefficient[k]))
      return oversize(in_stage("coefficient of", stage.columns[stage.matrix.column[k]]),
                      values.coefficient[k]);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Diagnostic> oversize_error(const NamedLp& program) {
  for (const NamedColumn& column : program.columns) {
    if (is_oversize_factor(column.cost))
      return oversize(fmt::format("the cost of `{}`", column.name), column.cost);
    if (column.lower != -infinity && is_oversize_limit(column.lower))
      return oversize(fmt::format("the lower bound of `{}`", column.name), column.lower);
    if (column.upper != infinity && is_oversize_limit(column.upper))
      return oversize(fmt::format("the upper bound of `{}`", column.name), column.upper);
  }
  for (const NamedRow& row : program.rows) {
    if (is_oversize_limit(row.right_hand_side))
      return oversize(fmt::format("the right-hand side of `{}`", row.name), row.right_hand_side);
    for (const auto& [column, coefficient] : row.terms) {
      if (is_oversize_factor(coefficient))
        return oversize(
            fmt::format("the coefficient of `{}` in `{}`", program.columns[column].name, row.name),
            coefficient);
    }
  }
  return std::nullopt;
}

std::optional<Diagnostic> oversize_error(const Problem& problem, double penalty) {
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const double price = penalty * violation_discount(problem, t);
    for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
      if (auto error = oversize_cost(problem, stage, realize(stage, outcome), price)) return error;
    }
  }
  return std::nullopt;
}

}  // namespace pfsddp::formats
