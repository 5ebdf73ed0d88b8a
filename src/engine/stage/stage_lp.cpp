#include "engine/stage/stage_lp.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "lp/integer_optimum.hpp"

namespace pfsddp::engine {

namespace {

lp::SolverOptions solver_options(const Subproblem& subproblem, ObjectiveKind kind,
                                 const StageLpOptions& options) {
  lp::SolverOptions chosen = options.solver;
  chosen.expects_ties = kind != ObjectiveKind::cost;
  if (options.presolve) chosen.slacks = subproblem.slacks;
  return chosen;
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): moving a PerObjective never allocates.
struct StageLp::Layout {
  lp::Program program{};
  std::vector<int> column_of{};  // By coordinate of cut space.
  std::vector<int> obeyed{};     // The coordinates whose cuts are rows.
  PerObjective<std::optional<BudgetRow>> budget_rows{};
};

StageLp::Layout StageLp::lay_out(const PolicyGraph& graph, const Subproblem& subproblem, Level level,
                                 const StageLpOptions& options) {
  const Objectives& objectives = graph.objectives;
  Layout layout{level == Objectives::constraints
                    ? lp::with_elastic_rows(subproblem.program, subproblem.constraints)
                    : subproblem.program};
  auto& [program, column_of, obeyed, budget_rows] = layout;
  if (level != Objectives::constraints && level != objectives.cost()) {
    std::ranges::fill(program.cost, 0);
    program.cost[subproblem.violation_column(objectives[level])] = 1;
  }

  // Later objectives do not count here. Induced constraints give way only in the LP that measures them.
  for (int coordinate = 0; coordinate < first_state_coordinate(graph); ++coordinate) {
    const bool counts = level_of(graph, coordinate) <= level;
    const bool is_zero =
        !counts || (coordinate == Objectives::constraints && level != Objectives::constraints);
    column_of.push_back(program.add_column(0, is_zero ? 0 : infinity, coordinate == level ? 1 : 0));
    if (counts) obeyed.push_back(coordinate);
  }
  column_of.insert(column_of.end(), subproblem.outgoing.begin(), subproblem.outgoing.end());

  // The expected violation to come is at least the sum of the blocks' own.
  if (graph.blocks > 0 && level >= Objectives::expected(0)) {
    std::vector<lp::Term> terms{{column_of[Objectives::expected(0)], 1}};
    for (int block = 0; block < graph.blocks; ++block)
      terms.push_back({column_of[block_coordinate(graph, block)], -1});
    program.add_row(0, infinity, terms);
  }

  budget_rows.resize(objectives.size());
  for (const Level budget : options.budgets) {
    if (budget >= level) continue;
    const int overspend = program.add_column(0, 0);
    const int violation = subproblem.violation_column(objectives[budget]);
    const int row =
        program.add_row(-infinity, infinity, {{violation, 1}, {column_of[budget], 1}, {overspend, -1}});
    budget_rows[budget] = BudgetRow{row, overspend};
  }
  return layout;
}

StageLp::StageLp(const PolicyGraph& graph, const Subproblem& subproblem, Level level,
                 const StageLpOptions& options)
    : StageLp(graph, subproblem, level, options, lay_out(graph, subproblem, level, options)) {}

StageLp::StageLp(const PolicyGraph& graph, const Subproblem& subproblem, Level level,
                 const StageLpOptions& options, Layout layout)
    : subproblem_(subproblem),
      level_(level),
      objectives_(graph.objectives),
      kind_(graph.objectives[level].kind),
      budget_rows_(std::move(layout.budget_rows)),
      solver_(std::move(layout.program), solver_options(subproblem, kind_, options)),
      cuts_(solver_, std::move(layout.column_of), std::move(layout.obeyed), options.cuts_on_demand),
      stop_(options.solver.stop) {}

void StageLp::switch_outcome(int outcome) {
  if (outcome == outcome_) return;
  const auto apply = [&](lp::Edit edit) {
    if (edit.kind == lp::Edit::Kind::cost && kind_ != ObjectiveKind::cost) return;
    if (edit.kind == lp::Edit::Kind::coefficient && kind_ == ObjectiveKind::constraints) {
      // The elastic terms of earlier rows have shifted this row's entries.
      const std::vector<int>& starts = subproblem_.program.row_start;
      const auto row = std::ranges::upper_bound(starts, edit.position) - starts.begin() - 1;
      edit.position += program().row_start[row] - starts[row];
    }
    solver_.apply(edit);
  };
  for (lp::Edit edit : subproblem_.edits[outcome_]) {
    edit.value = lp::value_before(subproblem_.program, edit);
    apply(edit);
  }
  for (const lp::Edit& edit : subproblem_.edits[outcome]) apply(edit);
  outcome_ = outcome;
}

void StageLp::prepare(int outcome, std::span<const double> incoming, const ValueFunction& future) {
  assert(count(incoming) == subproblem_.incoming);
  for (const lp::Edit& edit : std::exchange(unrelaxed_, {})) solver_.apply(edit);
  switch_outcome(outcome);
  cuts_.switch_to(subproblem_.successors[outcome].markov, future);
  for (int k = 0; k < count(incoming); ++k) solver_.set_column_bounds(k, incoming[k], incoming[k]);
  cuts_.update();
  if (kind_ == ObjectiveKind::cost) {
    // While the future cost has no lower bound, the LP takes it for 0, and its value bounds nothing.
    const CutPool& costs = future.pools[level_];
    solver_.set_column_bounds(future_column(level_), costs.is_bounded_below() ? costs.floor() : 0, infinity);
  }
}

void StageLp::relax(const Relaxation& relaxation) {
  const auto shift = [&](lp::Edit::Kind kind, int position, double amount) {
    unrelaxed_.push_back({kind, position, lp::value_before(program(), {kind, position})});
    solver_.apply({kind, position, unrelaxed_.back().value + amount});
  };
  for (const auto& [row, below, above] : relaxation.rows) {
    shift(lp::Edit::Kind::row_lower, row, -below);
    shift(lp::Edit::Kind::row_upper, row, above);
  }
  shift(lp::Edit::Kind::column_upper, future_column(Objectives::constraints), relaxation.induced);
}

void StageLp::fix_integers(std::span<const double> values) {
  for (int k = 0; k < count(values); ++k) {
    const int column = subproblem_.integers[k].column;
    for (const lp::Edit::Kind kind : {lp::Edit::Kind::column_lower, lp::Edit::Kind::column_upper})
      unrelaxed_.push_back({kind, column, lp::value_before(program(), {kind, column})});
    solver_.set_column_bounds(column, values[k], values[k]);
  }
}

lp::SearchResult StageLp::solve_whole(std::span<const lp::IntegerColumn> integers,
                                      std::span<const double> hint) {
  // Both are round figures. Cbc's nodes take some seconds, and a search that ends at their limit still has a
  // valid bound, and mostly a decision.
  constexpr int short_nodes = 2000;
  constexpr int most_nodes = 20'000;
  return lp::integer_optimum(solver_, integers, [&] { return solve(); },
                             {short_nodes, hint, {.most_nodes = most_nodes, .stop = stop_}});
}

void StageLp::set_budget(Level budget, double amount, double price) {
  const std::optional<BudgetRow>& row = budget_rows_[budget];
  if (!row) return;
  solver_.set_row_upper(row->row, amount);
  solver_.set_column_bounds(row->overspend, 0, std::isfinite(price) ? infinity : 0);
  if (std::isfinite(price)) solver_.set_cost(row->overspend, price);
}

double StageLp::overspend(Level budget) const {
  return budget_rows_[budget] ? std::max(0.0, solution().primal[budget_rows_[budget]->overspend]) : 0;
}

double StageLp::multiplier_in(std::span<const double> dual, Level budget) const {
  return budget_rows_[budget] ? std::max(0.0, -dual[budget_rows_[budget]->row]) : 0;
}

}  // namespace pfsddp::engine
