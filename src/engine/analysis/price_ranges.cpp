#include "engine/analysis/price_ranges.hpp"

#include <algorithm>

#include "engine/extensive/solve_extensive.hpp"

namespace pfsddp::engine {
namespace {

constexpr double affordable = 2e7;  // The single LP's size, times the laws to range.
constexpr double nudge =
    1e-5;  // In scaled units: well above the solver's tolerance, and short of the next kink.

// The sum of the duals of `rows` once they are moved by `shift`; infinite if nothing is then feasible.
std::optional<double> nudged_dual(lp::Solver& solver, const lp::Program& program,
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
  const PolicyGraph graph = make_graph(problem, {});
  double constraints = 0;
  for (const Subproblem& subproblem : graph.subproblems) constraints += count(subproblem.constraints);
  if (is_risk_averse(problem) || constraints * extensive_form_size(graph) > affordable) return {};
  const std::optional<ExtensiveForm> single = priced_extensive_form(graph, measure, observer);
  if (!single) return {};

  lp::Solver solver(single->program, {.small_simplex = false, .stop = observer.interrupted});
  PriceRanges ranges;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    ranges.emplace_back(stage.rows.size());
    for (const int law : graph.subproblems[t].constraints) {
      std::vector<int> rows;
      rows.reserve(single->nodes[t + 1].size());
      for (const ExtensiveForm::Node& node : single->nodes[t + 1]) rows.push_back(node.first_row + law);
      const double unit =
          graph.units.cost / (graph.units.row[t][RowIndex(law)] * single->weight_scale * stage.discount);
      Spread& range = ranges.back()[RowIndex(law)];
      for (const double shift : {-nudge, nudge}) {
        const std::optional<double> dual = nudged_dual(solver, single->program, rows, shift);
        if (!dual) continue;
        range.min = std::min(range.min, *dual * unit);
        range.max = std::max(range.max, *dual * unit);
      }
    }
  }
  return ranges;
}

}  // namespace pfsddp::engine
