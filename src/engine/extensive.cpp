#include "engine/extensive.hpp"

#include <algorithm>
#include <cmath>

#include "engine/passes/evaluation.hpp"
#include "engine/single_lp.hpp"
#include "engine/stopwatch.hpp"

namespace pfsddp::engine {
namespace {

// The single LP's cost and its dual bound should agree. Further apart than this, neither is trusted.
constexpr double largest_gap = 1e-6;

std::vector<double> gather(const std::vector<double>& values, const std::vector<int>& columns) {
  std::vector<double> gathered;
  gathered.reserve(columns.size());
  for (const int column : columns) gathered.push_back(values[column]);
  return gathered;
}

class Extensive {
 public:
  Extensive(const Chain& chain, bool worst, const Stopwatch& stopwatch)
      : chain_(chain),
        stopwatch_(stopwatch),
        single_(make_single_lp(chain, worst)),
        options_{.keep_factorization = false,
                 .small_simplex = false,
                 .stop = [this] { return stopwatch_.reason_to_stop().has_value(); }},
        solver_(std::move(single_.program), options_) {}

  Result solve() && {
    lp::Status status = lp::Status::optimal;
    if (has_hard_rows(*chain_.problem)) {
      if (single_.worst >= 0) status = minimise_violation(single_.worst, 1);
      if (status == lp::Status::optimal) status = minimise_violation(single_.expected, single_.weight_scale);
    }
    if (status == lp::Status::optimal) status = minimise_cost();
    if (status == lp::Status::optimal) {
      report();
    } else if (result_.conflict) {
      result_.stop = Stop::infeasible;
    } else if (status == lp::Status::unbounded) {
      result_.stop = Stop::unbounded;
    } else {
      result_.stop = stopwatch_.reason_to_stop().value_or(Stop::numerical_failure);
    }
    return std::move(result_);
  }

 private:
  struct Budget {
    int column = 0;
    double least = 0;
    double scale = 1;
  };

  void set_margin(double margin) {
    for (const Budget& budget : budgets_) {
      solver_.set_column_bounds(budget.column, 0,
                                budget.least + margin * (budget.scale + 1e-4 * budget.least));
    }
  }

  lp::Status solve_level() {
    if (!budgets_.empty()) return solve_within_budgets(lp::Start::primal);
    const lp::Status status = solver_.solve();
    if (status == lp::Status::optimal || status == lp::Status::stopped) return status;
    result_.conflict = find_conflict();
    return result_.conflict ? lp::Status::infeasible : solver_.solve(lp::Start::suspicious);
  }

  // The levels before met their optima only to the solver's tolerance.
  lp::Status solve_within_budgets(lp::Start start) {
    lp::Status status = lp::Status::failed;
    for (const double margin : {0.0, 1e-9, 1e-8, 1e-7, 1e-6}) {
      set_margin(margin);
      status = solver_.solve(start);
      if (status != lp::Status::infeasible && status != lp::Status::failed) break;
    }
    return status;
  }

  lp::Status minimise_violation(int column, double scale) {
    solver_.set_cost(column, 1);
    const lp::Status status = solve_level();
    solver_.set_cost(column, 0);
    if (status != lp::Status::optimal) return status;
    const double least = std::max(0.0, solver_.solution().objective);
    const double reported = least > 4 * lp::tolerance ? least / scale * chain_.units.violation : 0;
    (budgets_.empty() ? result_.violation_bound : result_.expected_violation_bound) = reported;
    budgets_.push_back({column, least, scale});
    return status;
  }

  lp::Status minimise_cost() {
    for (const lp::Term& term : single_.cost) {
      solver_.set_cost(term.column, solver_.program().cost[term.column] + term.value);
    }
    if (budgets_.empty()) {
      const lp::Status status = solve_level();
      if (status == lp::Status::optimal) keep_duals();
      return status;
    }
    // With a margin on the budgets, the duals are those of the smallest multiplier. A margin that reaches
    // past a kink in the cost gives duals that prove too little, and is narrowed.
    lp::Status status = lp::Status::failed;
    for (const double margin : {Safeguards{}.margin, 1e-8, 1e-10, 0.0}) {
      set_margin(margin);
      const lp::Status relaxed = solver_.solve(dual_.empty() ? lp::Start::primal : lp::Start::dual);
      if (relaxed == lp::Status::stopped || relaxed == lp::Status::unbounded) return relaxed;
      if (relaxed != lp::Status::optimal) continue;
      keep_duals();
      status = solve_within_budgets(lp::Start::dual);
      const double optimum = solver_.solution().objective;
      if (status != lp::Status::optimal || optimum - bound_ <= 1e-9 * (1 + std::abs(optimum))) break;
    }
    return status;
  }

  // Also the bound that they prove at the budgets without a margin.
  void keep_duals() {
    const lp::Solution& solution = solver_.solution();
    dual_ = solution.dual;
    bound_ = solution.bound;
    for (const Budget& budget : budgets_) {
      const double margin = solver_.program().column_upper[budget.column] - budget.least;
      bound_ -= std::min(0.0, solution.reduced_cost[budget.column]) * margin;
    }
  }

  std::optional<Conflict> find_conflict() {
    lp::Solver elastic(lp::with_elastic_rows(solver_.program(), single_.laws), options_);
    if (elastic.solve(lp::Start::suspicious) != lp::Status::optimal) return std::nullopt;
    const lp::Solution& solution = elastic.solution();
    if (solution.bound <= law_tolerance) return std::nullopt;
    Reason reason;
    for (int t = 0; t < count(chain_.subproblems); ++t) {
      for (int k = 0; k < count(single_.nodes[t + 1]); ++k) {
        const SingleLp::Node& node = single_.nodes[t + 1][k];
        std::ranges::copy(culprits_in(chain_, t, single_.layers[t + 1][k].outcome,
                                      std::span(solution.dual).subspan(node.first_row),
                                      gather(solution.reduced_cost, node.column)),
                          std::back_inserter(reason.culprits));
      }
    }
    return conflict_from(reason);
  }

  void report() {
    const lp::Solution& solution = solver_.solution();
    Statistics statistics = empty_statistics(*chain_.problem);
    for (int t = 0; t < count(chain_.subproblems); ++t) {
      Tally tally(chain_, t);
      for (int k = 0; k < count(single_.nodes[t + 1]); ++k) {
        const SingleLp::Node& node = single_.nodes[t + 1][k];
        Visit& visit = single_.layers[t + 1][k];
        // What a unit of this node's own cost counts in the LP's objective.
        const double weight = node.value_row >= 0
                                  ? dual_[node.value_row]
                                  : single_.weight_scale * visit.weight * chain_.problem->stages[t].discount;
        std::vector<double> dual(chain_.subproblems[t].program.rows());
        for (int i = 0; weight > 0 && i < count(dual); ++i) dual[i] = dual_[node.first_row + i] / weight;
        tally.add(gather(solution.primal, node.column), dual, visit);
      }
      tally.add_to(statistics);
    }
    result_.evaluation = evaluate_tree(chain_, single_.layers, std::move(statistics));
    const double value = result_.evaluation->cost;
    const double bound = bound_ / single_.weight_scale * chain_.units.cost + 0;
    result_.cost_bound = std::abs(value - bound) <= 1e-10 * std::abs(value) ? value : bound;
    result_.gap = std::abs(value - *result_.cost_bound) / std::max(1.0, std::abs(value));
    result_.violation_bound = result_.violation_bound.value_or(0);
    result_.violation_settled = true;
    const double room = largest_gap * std::max(std::abs(value), std::abs(chain_.units.cost));
    result_.stop = std::abs(value - bound) <= room ? Stop::converged : Stop::numerical_failure;
  }

  const Chain& chain_;
  const Stopwatch& stopwatch_;
  SingleLp single_;
  lp::SolverOptions options_;
  lp::Solver solver_;
  std::vector<Budget> budgets_;
  std::vector<double> dual_;
  double bound_ = 0;
  Result result_;
};

}  // namespace

Result solve_extensive(const Problem& problem, const Settings& settings, const Observer& observer) {
  // One LP cannot be shared out, so each member of a team is on its own.
  const Stopwatch stopwatch({.time_limit = settings.time_limit}, observer);
  const Chain chain = make_chain(problem, {});
  const ViolationMeasure measure = settings.violation.value_or(problem.measure);
  const bool worst =
      measure == ViolationMeasure::worst && has_hard_rows(problem) && !is_deterministic(problem);
  Result result = single_lp_size(chain) <= extensive_size_limit ? Extensive(chain, worst, stopwatch).solve()
                                                                : Result{.stop = Stop::too_large};
  result.method = Method::extensive;
  result.measure = measure;
  return result;
}

}  // namespace pfsddp::engine
