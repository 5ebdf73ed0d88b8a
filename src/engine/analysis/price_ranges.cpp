#include "engine/analysis/price_ranges.hpp"

#include <algorithm>

#include "engine/extensive/solve_extensive.hpp"

namespace pfsddp::engine {
namespace {

// The extensive form's size times the constraints to range: a round figure, for a few seconds.
constexpr double affordable = 2e7;

// The sum of the duals of `rows` once they are moved by `shift`; infinite if nothing is then feasible.
std::optional<double> shifted_dual(lp::Solver& solver, const lp::Program& program,
                                   const std::vector<int>& rows, double shift) {
  const auto move_by = [&](double amount) {
    for (const int i : rows) {
      solver.apply({lp::Edit::Kind::row_lower, i, program.row_lower[i] + amount});
      solver.apply({lp::Edit::Kind::row_upper, i, program.row_upper[i] + amount});
    }
  };
  move_by(shift);
  const lp::Status status = solver.solve();
  double sum = 0;
  for (const int i : rows) sum += status == lp::Status::optimal ? solver.solution().dual[i] : 0;
  move_by(0);
  if (status == lp::Status::infeasible) return shift * infinity;
  return status == lp::Status::optimal ? std::optional(sum) : std::nullopt;
}

}  // namespace

PriceRanges price_ranges(const Problem& problem, ViolationMeasure measure, const Observer& observer) {
  const PolicyGraph graph = make_graph(
      problem, {.worst_first_tiers = worst_first_tiers(problem, Method::extensive, measure, false)});
  double constraints = 0;
  for (const Subproblem& subproblem : graph.subproblems) constraints += count(subproblem.constraints);
  if (is_risk_averse(problem) || constraints * extensive_form_size(graph) > affordable) return {};
  const std::optional<ExtensiveForm> form = priced_extensive_form(graph, observer);
  if (!form) return {};

  lp::Solver solver(form->program, {.warm_simplex = false, .stop = observer.interrupted});
  PriceRanges ranges;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    ranges.emplace_back(stage.rows.size());
    for (const int row : graph.subproblems[t].constraints) {
      std::vector<int> rows;
      rows.reserve(form->nodes[t + 1].size());
      for (const ExtensiveForm::Node& node : form->nodes[t + 1]) rows.push_back(node.first_row + row);
      const double unit =
          graph.units.cost / (graph.units.row[t][RowIndex(row)] * form->weight_scale * stage.discount);
      Spread& range = ranges.back()[RowIndex(row)];
      for (const double shift : {-tolerance::price_shift, tolerance::price_shift}) {
        const std::optional<double> dual = shifted_dual(solver, form->program, rows, shift);
        if (!dual) continue;
        range.min = std::min(range.min, *dual * unit);
        range.max = std::max(range.max, *dual * unit);
      }
    }
  }
  return ranges;
}

}  // namespace pfsddp::engine
