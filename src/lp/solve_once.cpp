#include "lp/solve_once.hpp"

#include <algorithm>
#include <cmath>

#include "lp/solver.hpp"

namespace pfsddp::lp {
namespace {

Magnitudes magnitudes_of(const Program& program) {
  Magnitudes sizes{program.rows(), program.columns()};
  const auto add_bounds = [](std::vector<Magnitudes::Bound>& bounds, int index, double lower, double upper) {
    for (const double value : {lower, upper}) {
      if (value == 0 || !std::isfinite(value)) continue;
      const double size = std::abs(value);
      bounds.push_back(
          {index, size, size, value == std::clamp(0.0, lower, std::max(lower, upper)) ? size : 0});
    }
  };
  for (int j = 0; j < program.columns(); ++j)
    add_bounds(sizes.column_bounds, j, program.column_lower[j], program.column_upper[j]);
  for (int i = 0; i < program.rows(); ++i) {
    add_bounds(sizes.row_bounds, i, program.row_lower[i], program.row_upper[i]);
    for (const Term& term : program.row(i)) {
      if (term.value != 0) sizes.entries.push_back({i, term.column, std::abs(term.value)});
    }
  }
  return sizes;
}

}  // namespace

std::optional<std::vector<double>> solve_once(Program program, FarLimits far_limits) {
  const Units units = balance(magnitudes_of(program), far_limits);
  std::vector<double> cost_sizes(program.columns());
  for (int j = 0; j < program.columns(); ++j) {
    program.column_lower[j] /= units.column[j];
    program.column_upper[j] /= units.column[j];
    cost_sizes[j] = std::abs(program.cost[j] *= units.column[j]);
  }
  const double cost_unit = central_unit(cost_sizes);
  for (double& cost : program.cost) cost /= cost_unit;
  for (int i = 0; i < program.rows(); ++i) {
    program.row_lower[i] /= units.row[i];
    program.row_upper[i] /= units.row[i];
    for (int k = program.row_start[i]; k < program.row_start[i + 1]; ++k)
      program.terms[k].value *= units.column[program.terms[k].column] / units.row[i];
  }
  Solver solver(std::move(program), {.warm_simplex = false});
  if (solver.solve() != Status::optimal) return std::nullopt;
  std::vector<double> optimum = solver.solution().primal;
  for (int j = 0; j < count(optimum); ++j)
    optimum[j] = std::abs(optimum[j]) > strict_check_tolerance ? optimum[j] * units.column[j] : 0;
  return optimum;
}

}  // namespace pfsddp::lp
