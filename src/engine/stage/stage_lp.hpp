// The LP of one subproblem for one objective, kept loaded:
//
//   minimise  the objective's share in the subproblem + its future + price x overspend of each budget
//   s.t.      the subproblem's rows, at a given incoming state and outcome
//             w's + future - overspend <= budget      for each earlier objective that has a budget row
//             the successor's cuts, up to this objective
//
// The share is one tier's weighted slacks w's for a violation, and c'x for the cost. For the constraints,
// every row is made elastic, and the share is how far they are from holding.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/stage/cut_rows.hpp"

namespace pfsddp::engine {

struct StageLpOptions {
  std::vector<Level> budgets{};  // The objectives that get a budget row in the LPs of later ones.
  bool cuts_on_demand = true;    // See cut_rows.hpp.
  bool presolve = true;          // The solver is told which columns are slacks.
  lp::SolverOptions solver{};
};

// How far an LP's constraints are widened. See relaxation.hpp.
struct Relaxation {
  struct Row {
    int row = 0;
    double below = 0;
    double above = 0;
  };
  std::vector<Row> rows{};
  double induced = 0;  // For all the successor's induced constraints.
};

class StageLp {
 public:
  StageLp(const PolicyGraph& graph, const Subproblem& subproblem, Level level, const StageLpOptions& options);

  // `future` is the value function of the outcome's successor. It may have gained cuts since the last call.
  void prepare(int outcome, std::span<const double> incoming, const ValueFunction& future);

  // These two last until the next `prepare`.
  void relax(const Relaxation& relaxation);
  void fix_integers(std::span<const double> values);

  // An infinite amount frees the row. An infinite price forbids overspending. Without a row, nothing happens.
  void set_budget(Level budget, double amount, double price);

  lp::Status solve(lp::Start start = lp::Start::dual) { return cuts_.solve(start); }
  // After an optimum, the solution is that of the LP with these columns fixed at their best whole values.
  lp::SearchResult solve_whole(std::span<const lp::IntegerColumn> integers,
                               std::span<const double> hint = {});

  [[nodiscard]] Level level() const { return level_; }
  lp::Solver& solver() { return solver_; }
  [[nodiscard]] const lp::Program& program() const { return solver_.program(); }
  [[nodiscard]] const lp::Solution& solution() const { return solver_.solution(); }
  [[nodiscard]] int future_column(int coordinate) const { return cuts_.column_of(coordinate); }
  [[nodiscard]] double future(int coordinate) const { return solution().primal[future_column(coordinate)]; }
  // w's + beta: the violation in this subproblem and the later ones, as that objective measures it.
  [[nodiscard]] double used(Level budget) const {
    return solution().primal[subproblem_.violation_column(objectives_[budget])] + future(budget);
  }
  [[nodiscard]] double overspend(Level budget) const;
  // What one more unit of that budget would save.
  [[nodiscard]] double multiplier(Level budget) const { return multiplier_in(solution().dual, budget); }
  [[nodiscard]] double multiplier_in(std::span<const double> dual, Level budget) const;
  [[nodiscard]] std::vector<CutId> binding_cuts(double least) const { return cuts_.binding(least); }

 private:
  struct BudgetRow {
    int row = 0;
    int overspend = 0;  // A column.
  };
  struct Layout;

  static Layout lay_out(const PolicyGraph& graph, const Subproblem& subproblem, Level level,
                        const StageLpOptions& options);
  StageLp(const PolicyGraph& graph, const Subproblem& subproblem, Level level, const StageLpOptions& options,
          Layout layout);
  void switch_outcome(int outcome);

  const Subproblem& subproblem_;
  Level level_;
  const Objectives& objectives_;
  ObjectiveKind kind_;
  PerObjective<std::optional<BudgetRow>> budget_rows_;
  lp::Solver solver_;
  CutRows cuts_;
  int outcome_ = 0;
  std::function<bool()> stop_;
  std::vector<lp::Edit> unrelaxed_;  // They undo a relaxation, and the fixing of integers.
};

}  // namespace pfsddp::engine
