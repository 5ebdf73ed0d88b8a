#include "lp/integer_optimum.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "lp/tolerances.hpp"

namespace pfsddp::lp {
namespace {

std::optional<std::vector<double>> whole_values(const Solution& solution,
                                                std::span<const IntegerColumn> integers) {
  std::vector<double> values;
  for (const auto& [column, step] : integers) {
    values.push_back(step * std::round(solution.primal[column] / step) + 0);
    if (std::abs(values.back() - solution.primal[column]) > tolerance * std::min(1.0, step))
      return std::nullopt;
  }
  return values;
}

Status solve_at(Solver& solver, std::span<const IntegerColumn> integers, std::span<const double> values,
                const std::function<Status()>& solve) {
  std::vector<std::pair<double, double>> bounds;
  bounds.reserve(integers.size());
  for (int k = 0; k < count(integers); ++k) {
    const int j = integers[k].column;
    bounds.emplace_back(solver.program().column_lower[j], solver.program().column_upper[j]);
    solver.set_column_bounds(j, values[k], values[k]);
  }
  const Status status = solve();
  for (int k = 0; k < count(integers); ++k)
    solver.set_column_bounds(integers[k].column, bounds[k].first, bounds[k].second);
  return status;
}

bool has_no_whole_value(const Program& program, const IntegerColumn& integer) {
  return std::ceil(program.column_lower[integer.column] / integer.step - whole_tolerance) >
         std::floor(program.column_upper[integer.column] / integer.step + whole_tolerance);
}

}  // namespace

SearchResult integer_optimum(Solver& solver, std::span<const IntegerColumn> integers,
                             const std::function<Status()>& solve, SearchOptions options) {
  if (const Status status = solve(); status != Status::optimal) return {status};
  const double relaxed = solver.solution().bound;
  if (std::optional<std::vector<double>> values = whole_values(solver.solution(), integers))
    return {Status::optimal, std::move(*values), solver.solution().objective, relaxed};
  if (std::ranges::any_of(
          integers, [&](const IntegerColumn& each) { return has_no_whole_value(solver.program(), each); }))
    return {Status::infeasible};

  while (true) {
    SearchResult found = branch_and_cut(solver.program(), integers, options);
    const int rows = solver.program().rows();
    const Status fixed =
        found.status == Status::optimal ? solve_at(solver, integers, found.values, solve) : found.status;
    if (fixed == Status::stopped) return {fixed};
    const Solution& solution = solver.solution();
    const double room = integer_gap * (1 + std::abs(found.objective));
    const bool agrees = fixed == Status::optimal && solution.objective <= found.objective + room;
    if (!agrees && solver.program().rows() > rows) continue;
    if (!agrees && !std::exchange(options.cautious, true)) continue;
    if (fixed != Status::optimal)
      return {found.status == Status::infeasible ? Status::infeasible : Status::failed};
    found.bound = solution.bound <= found.bound + room ? solution.bound : std::max(found.bound, relaxed);
    found.objective = solution.objective;
    return found;
  }
}

}  // namespace pfsddp::lp
