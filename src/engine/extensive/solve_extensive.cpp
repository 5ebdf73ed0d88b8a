#include "engine/extensive/solve_extensive.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "engine/extensive/extensive_form.hpp"
#include "engine/parallel/stopwatch.hpp"
#include "engine/sddp/evaluation.hpp"

namespace pfsddp::engine {
namespace {

// An extensive form of this size takes a second or two.
constexpr double affordable_for_duals = 1e5;

std::vector<double> gather(const std::vector<double>& values, const std::vector<int>& columns) {
  std::vector<double> gathered;
  gathered.reserve(columns.size());
  for (const int column : columns) gathered.push_back(values[column]);
  return gathered;
}

class Extensive {
 public:
  Extensive(const PolicyGraph& graph, ViolationMeasure measure, const Stopwatch& stopwatch,
            const trace::Sink& trace)
      : graph_(graph),
        stopwatch_(stopwatch),
        trace_(trace),
        form_(make_extensive_form(graph, measure == ViolationMeasure::worst &&
                                             has_hard_rows(*graph.problem) &&
                                             !is_deterministic(*graph.problem))),
        options_{.keep_factorization = false,
                 .warm_simplex = false,
                 .stop = [this] { return stopwatch_.reason_to_stop().has_value(); }},
        solver_(std::move(form_.program), options_) {}

  Result solve(TreeDuals* tree_duals) {
    lp::Status status = lp::Status::optimal;
    if (has_hard_rows(*graph_.problem)) {
      if (form_.worst >= 0) status = minimise_violation(form_.worst, 1);
      if (status == lp::Status::optimal) status = minimise_violation(form_.expected, form_.weight_scale);
    }
    if (status == lp::Status::optimal) status = minimise_cost();
    if (status == lp::Status::optimal) {
      report(tree_duals);
    } else if (result_.conflict) {
      result_.stop = Stop::infeasible;
    } else if (status == lp::Status::unbounded) {
      result_.stop = Stop::unbounded;
    } else {
      result_.stop = stopwatch_.reason_to_stop().value_or(Stop::numerical_failure);
    }
    return std::move(result_);
  }

  // After an optimum.
  ExtensiveForm priced() && {
    form_.program = solver_.program();
    for (const Budget& budget : budgets_) {
      form_.program.cost[budget.column] -= std::min(0.0, solver_.solution().reduced_cost[budget.column]);
      form_.program.column_upper[budget.column] = infinity;
    }
    return std::move(form_);
  }

 private:
  struct Budget {
    int column = 0;
    double least = 0;
    double scale = 1;
  };

  void trace_optimum(ObjectiveKind goal, double value) const {
    if (trace_) trace_(trace::Optimum{goal, value, solver_.program().rows(), solver_.program().columns()});
  }

  // It uses up the node's records.
  void trace_decision(int t, ScenarioNode& scenario_node) const {
    const StageRecord record = std::move(scenario_node.records.front());
    scenario_node.records.clear();
    const Stage& stage = graph_.problem->stages[t];
    trace_(trace::Solve{.stage = t,
                        .outcome = scenario_node.outcome,
                        .incoming = {record.columns.begin(), record.columns.begin() + stage.incoming},
                        .probability = scenario_node.weight,
                        .steps = {{.violations = scenario_node.violations}},
                        .columns = record.columns,
                        .cost = scenario_node.cost / stage.discount});
  }

  void set_margin(double margin) {
    for (const Budget& budget : budgets_) {
      solver_.set_column_bounds(
          budget.column, 0,
          budget.least + margin * (budget.scale + tolerance::extensive_margin_growth * budget.least));
    }
  }

  lp::Status solve_level() {
    if (!budgets_.empty()) return solve_within_budgets();
    const lp::Status status = solver_.solve();
    if (status == lp::Status::optimal || status == lp::Status::stopped) return status;
    result_.conflict = find_conflict();
    return result_.conflict ? lp::Status::infeasible : solver_.solve(lp::Start::known_feasible);
  }

  // The earlier objectives met their optima only to the solver's tolerance.
  lp::Status solve_within_budgets() {
    lp::Status status = lp::Status::failed;
    for (const double margin : tolerance::extensive_widenings) {
      set_margin(margin);
      status = solver_.solve(lp::Start::primal);
      if (status != lp::Status::infeasible && status != lp::Status::failed) break;
    }
    return status;
  }

  // By complementary slackness, the optima are the solutions that keep to every bound with a multiplier.
  // Fixing those bounds keeps later objectives to the optima exactly. With a budget alone, they would gain
  // the solver's tolerance times the budget's multiplier, which can be huge.
  void keep_to_optima() {
    using Kind = lp::Edit::Kind;
    const auto fix = [&](const std::vector<double>& multipliers, Kind lower, Kind upper) {
      for (int k = 0; k < count(multipliers); ++k) {
        if (std::abs(multipliers[k]) <= tolerance::binding_multiplier) continue;
        const double held = lp::value_before(solver_.program(), {multipliers[k] > 0 ? lower : upper, k});
        if (!std::isfinite(held)) continue;
        const lp::Edit edit{multipliers[k] > 0 ? upper : lower, k, held};
        releases_.push_back({edit.kind, k, lp::value_before(solver_.program(), edit)});
        solver_.apply(edit);
      }
    };
    fix(solver_.solution().reduced_cost, Kind::column_lower, Kind::column_upper);
    fix(solver_.solution().dual, Kind::row_lower, Kind::row_upper);
  }

  lp::Status minimise_violation(int column, double scale) {
    solver_.set_cost(column, 1);
    const lp::Status status = solve_level();
    solver_.set_cost(column, 0);
    if (status != lp::Status::optimal) return status;
    const double least = std::max(0.0, solver_.solution().objective);
    const double reported =
        least > tolerance::extensive_violation ? least / scale * graph_.units.violation : 0;
    (budgets_.empty() ? result_.violation_bound : result_.expected_violation_bound) = reported;
    trace_optimum(column == form_.worst ? ObjectiveKind::worst_violation : ObjectiveKind::expected_violation,
                  reported);
    // At zero violation the duals may all be zero too, so `keep_to_optima` would not fix the slacks.
    for (int t = 0; reported == 0 && t < count(graph_.subproblems); ++t) {
      for (const ExtensiveForm::Node& node : form_.nodes[t + 1]) {
        for (const int slack : graph_.subproblems[t].slacks) forbid_if_zero(node.column[slack]);
      }
    }
    keep_to_optima();
    budgets_.push_back({column, least, scale});
    return status;
  }

  void forbid_if_zero(int slack) {
    if (solver_.solution().primal[slack] > lp::tolerance) return;
    releases_.push_back({lp::Edit::Kind::column_upper, slack, solver_.program().column_upper[slack]});
    solver_.set_column_bounds(slack, 0, 0);
  }

  lp::Status minimise_cost() {
    for (const lp::Term& term : form_.cost) {
      solver_.set_cost(term.column, solver_.program().cost[term.column] + term.value);
    }
    const lp::Status status = solve_level();
    optimum_ = solver_.solution();
    if (status == lp::Status::optimal && !budgets_.empty()) find_duals_within_budgets();
    return status;
  }

  // Marginal values hold the budgets fixed, not the bounds above. With a margin on the budgets, they are
  // those of the smallest multiplier. A margin that reaches past a kink in the cost is narrowed.
  void find_duals_within_budgets() {
    for (const lp::Edit& release : std::views::reverse(releases_)) solver_.apply(release);
    lp::Start start = lp::Start::primal;
    for (const double margin : tolerance::extensive_dual_margins) {
      set_margin(margin);
      if (solver_.solve(std::exchange(start, lp::Start::dual)) != lp::Status::optimal) return;
      optimum_.dual = solver_.solution().dual;
      double without_margin = solver_.solution().bound;
      for (const Budget& budget : budgets_) {
        without_margin -= std::min(0.0, solver_.solution().reduced_cost[budget.column]) *
                          (solver_.program().column_upper[budget.column] - budget.least);
      }
      if (optimum_.objective - without_margin <=
          tolerance::relative_rounding * (1 + std::abs(optimum_.objective)))
        return;
    }
  }

  std::optional<Conflict> find_conflict() {
    lp::Solver elastic(lp::with_elastic_rows(solver_.program(), form_.constraints), options_);
    if (elastic.solve(lp::Start::known_feasible) != lp::Status::optimal) return std::nullopt;
    const lp::Solution& solution = elastic.solution();
    if (solution.bound <= tolerance::infeasibility) return std::nullopt;
    Certificate certificate;
    for (int t = 0; t < count(graph_.subproblems); ++t) {
      for (int k = 0; k < count(form_.nodes[t + 1]); ++k) {
        const ExtensiveForm::Node& node = form_.nodes[t + 1][k];
        std::ranges::copy(members_in(graph_, graph_.subproblems[t], form_.layers[t + 1][k].outcome,
                                     std::span(solution.dual).subspan(node.first_row),
                                     gather(solution.reduced_cost, node.column)),
                          std::back_inserter(certificate.members));
      }
    }
    return conflict_from(certificate);
  }

  void report(TreeDuals* tree_duals) {
    trace_optimum(ObjectiveKind::cost, optimum_.objective / form_.weight_scale * graph_.units.cost);
    bool accurate = true;
    Statistics statistics = empty_statistics(*graph_.problem);
    for (int t = 0; t < count(graph_.subproblems); ++t) {
      Accumulator accumulator(graph_, t, tree_duals != nullptr || trace_);
      if (tree_duals != nullptr) tree_duals->emplace_back();
      for (int k = 0; k < count(form_.nodes[t + 1]); ++k) {
        const ExtensiveForm::Node& node = form_.nodes[t + 1][k];
        ScenarioNode& scenario_node = form_.layers[t + 1][k];
        // What a unit of this node's own cost counts in the LP's objective.
        const double weight = node.value_row >= 0 ? optimum_.dual[node.value_row]
                                                  : form_.weight_scale * scenario_node.weight *
                                                        graph_.problem->stages[t].discount;
        std::vector<double> dual(graph_.subproblems[t].program.rows());
        for (int i = 0; weight > 0 && i < count(dual); ++i)
          dual[i] = optimum_.dual[node.first_row + i] / weight;
        accumulator.add(gather(optimum_.primal, node.column), dual, scenario_node);
        accurate &= scenario_node.accurate;
        if (trace_) trace_decision(t, scenario_node);
        if (tree_duals == nullptr) continue;
        StageRecord record = weight > 0 ? std::move(scenario_node.records.front()) : StageRecord{};
        scenario_node.records.clear();
        tree_duals->back()[{scenario_node.parent, scenario_node.outcome}] = {k, std::move(record.duals),
                                                                             std::move(record.state_values)};
      }
      accumulator.add_to(statistics);
    }
    result_.evaluation = evaluation_of_tree(graph_, form_.layers, std::move(statistics));
    const double value = result_.evaluation->cost;
    const double bound = optimum_.bound / form_.weight_scale * graph_.units.cost + 0;
    result_.cost_bound =
        std::abs(value - bound) <= tolerance::extensive_shown_gap * std::abs(value) ? value : bound;
    result_.proven_gap = result_.gap = std::abs(value - *result_.cost_bound) / std::max(1.0, std::abs(value));
    result_.violation_bound = result_.violation_bound.value_or(0);
    const auto meets = [&](double violation, std::optional<double> least) {
      return !least || violation <= *least + tolerance::violation(graph_.units, *least);
    };
    const Evaluation& reached = *result_.evaluation;
    result_.violation_settled = meets(form_.worst >= 0 ? reached.worst_violation : reached.expected_violation,
                                      result_.violation_bound) &&
                                meets(reached.expected_violation, result_.expected_violation_bound);
    const double room = tolerance::extensive_gap * std::max(std::abs(value), std::abs(graph_.units.cost));
    result_.stop = accurate && result_.violation_settled && std::abs(value - bound) <= room
                       ? Stop::converged
                       : Stop::numerical_failure;
  }

  const PolicyGraph& graph_;
  const Stopwatch& stopwatch_;
  const trace::Sink& trace_;
  ExtensiveForm form_;
  lp::SolverOptions options_;
  lp::Solver solver_;
  std::vector<Budget> budgets_;
  std::vector<lp::Edit> releases_;  // They undo the fixing of bounds, last first.
  lp::Solution optimum_;
  Result result_;
};

}  // namespace

Result solve_extensive(const Problem& problem, const Settings& settings, const Observer& observer,
                       TreeDuals* tree_duals) {
  // One LP cannot be shared out, so each rank solves it by itself.
  const Stopwatch stopwatch(settings.time_limit, observer.interrupted);
  const PolicyGraph graph = make_graph(problem, {});
  const ViolationMeasure measure = settings.violation.value_or(problem.measure);
  Result result =
      extensive_form_size(graph) <= (tree_duals != nullptr ? affordable_for_duals : extensive_size_limit)
          ? Extensive(graph, measure, stopwatch, observer.on_trace).solve(tree_duals)
          : Result{.stop = Stop::too_large};
  result.method = Method::extensive;
  result.measure = measure;
  return result;
}

std::optional<ExtensiveForm> priced_extensive_form(const PolicyGraph& graph, ViolationMeasure measure,
                                                   const Observer& observer) {
  const Stopwatch stopwatch({}, observer.interrupted);
  Extensive extensive(graph, measure, stopwatch, observer.on_trace);
  if (extensive.solve(nullptr).stop != Stop::converged) return std::nullopt;
  return std::move(extensive).priced();
}

TreeDuals optimal_duals(const Problem& problem, const Result& trained, std::optional<double> seconds,
                        const std::function<bool()>& interrupted) {
  if (trained.method != Method::pf || !trained.cost_bound || !is_evaluated_whole(problem)) return {};
  TreeDuals duals;
  const Result optimum = solve_extensive(problem, {.violation = trained.measure, .time_limit = seconds},
                                         {.interrupted = interrupted}, &duals);
  const auto close = [](std::optional<double> bound, std::optional<double> best) {
    return std::abs(bound.value_or(0) - best.value_or(0)) <=
           default_gap * std::max(1.0, std::abs(best.value_or(0)));
  };
  const bool near_optimal = optimum.stop == Stop::converged &&
                            close(trained.cost_bound, optimum.cost_bound) &&
                            close(trained.violation_bound, optimum.violation_bound);
  return near_optimal ? duals : TreeDuals{};
}

}  // namespace pfsddp::engine
