#include "engine/stage/stage_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/stage/ties.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::engine {
namespace {

constexpr std::array budget_levels{worst_level, expected_level};

// A slope or a multiplier this small is rounding.
constexpr double negligible = 1e-11;

double budget_tolerance(double budget) {
  return 2 * lp::tolerance + 1e-13 * budget;
}

// Solves with each infinite bound of `columns` at `box` from the other bound or zero; further, if need be.
lp::Status solve_in_box(Step& step, const std::vector<int>& columns, double box) {
  constexpr double largest_box = 1e14;
  const std::vector<double> lower = step.lp().program().column_lower;
  const std::vector<double> upper = step.lp().program().column_upper;
  lp::Status status = lp::Status::infeasible;
  while (status == lp::Status::infeasible && box <= largest_box) {
    for (const int j : columns) {
      step.lp().set_column_bounds(j, std::isfinite(lower[j]) ? lower[j] : std::min(0.0, upper[j]) - box,
                                  std::isfinite(upper[j]) ? upper[j] : std::max(0.0, lower[j]) + box);
    }
    status = step.solve();
    box *= 10;
  }
  for (const int j : columns) step.lp().set_column_bounds(j, lower[j], upper[j]);
  return status;
}

}  // namespace

// One call of StageSolver::solve.
class StageSolver::Run {
 public:
  Run(StageSolver& owner, const Policy& policy, const TrialPoint& position, int outcome, Purpose purpose)
      : owner_(owner),
        subproblem_(owner.graph_.subproblems[owner.t_]),
        policy_(policy),
        pool_(policy.pools[owner.t_ + 1][subproblem_.node[outcome]]),
        position_(position),
        outcome_(outcome),
        purpose_(purpose) {
    budget_.fill(infinity);
    result_.next.node = subproblem_.node[outcome];
  }

  StageResult all_levels() && {
    if (subproblem_.missed >= 0 && !find_least_miss()) return std::move(result_);
    if (!(owner_.hopeful_ && solve_without_violation()) && !solve_in_order()) return std::move(result_);
    owner_.hopeful_ = owner_.options_.accelerated && result_.value[policy_.levels.front()] <= 0;
    if (purpose_ == Purpose::report && result_.dual.empty()) result_.dual = last_->solution().dual;
    const double overspend = last_->overspend(worst_level);
    const std::optional<std::vector<double>> preferred = preferred_primal();
    const std::vector<double>& primal = preferred ? *preferred : last_->solution().primal;
    result_.next.state.reserve(subproblem_.outgoing.size());
    for (const int column : subproblem_.outgoing) result_.next.state.push_back(primal[column]);
    if (policy_.passes_budget())
      result_.next.budget = std::max(0.0, budget_[worst_level] + overspend - primal[subproblem_.spent]);
    const bool telling = primal[subproblem_.spent] > lp::tolerance || subproblem_.parts.size() > 1;
    if (purpose_ == Purpose::report || (purpose_ == Purpose::decide && telling)) result_.primal = primal;
    if (!result_.steps.empty()) result_.steps.back().primal = primal;
    result_.status = StageResult::Status::solved;
    return std::move(result_);
  }

 private:
  bool solve_in_order() {
    for (const Level level : policy_.levels) {
      Step& step = prepared(level);
      if (!(level == policy_.levels.front() ? solve_first(step, level) : solve_later(step, level)))
        return false;
      result_.value[level] = last_->solution().objective;
      if (purpose_ == Purpose::probe) break;
      keep_for_trace(step, level);
      if (purpose_ == Purpose::cut) record_minorant(step, level);
      if (level != cost_level) tighten_budgets(level);
    }
    return true;
  }

  void keep_for_trace(const Step& step, Level level) {
    if (!owner_.options_.traced) return;
    const lp::Solution& solution = step.solution();
    const double margin_gain =
        margin_for_cut() * (step.multiplier(worst_level) + step.multiplier(expected_level));
    result_.steps.push_back({level, solution.objective + margin_gain, step.future_column(level),
                             solution.primal, solution.dual, step.binding_cuts(least_telling_multiplier)});
  }

  // If the cost step keeps within a budget of zero, the step before it would have found just that.
  bool solve_without_violation() {
    if (policy_.levels.size() != 2 || policy_.caps || purpose_ == Purpose::probe) return false;
    const Level first = policy_.levels.front();
    Step& step = prepared(cost_level);
    budget_[first] = 0;
    const auto keeps_within = [&](double margin) {
      grant_budgets(step, cost_level, margin);
      return step.solve() == lp::Status::optimal && !overspends(step, first);
    };
    if (!(purpose_ == Purpose::report ? solve_for_report(step, keeps_within)
                                      : keeps_within(margin_for_cut()))) {
      budget_[first] = infinity;
      result_.dual.clear();
      return false;
    }
    last_ = &step;
    result_.value[cost_level] = step.solution().objective;
    if (purpose_ != Purpose::cut) return true;
    record_minorant(step, cost_level);
    result_.minorant[first] = {
        0, std::vector<double>(first_state_coordinate(owner_.graph_) + subproblem_.incoming)};
    result_.block_values.assign(subproblem_.block_spent.size(), 0);
    return true;
  }

  // The margin gives the duals at the smallest multiplier, in which no price shows. The decision may not use
  // it.
  template <class Solve>
  bool solve_for_report(Step& step, const Solve& solve_with_margin) {
    if (solve_with_margin(policy_.safeguards.margin)) {
      result_.dual = step.solution().dual;
      const auto fits = [&](Level budget) {
        return used(step, budget) <= budget_[budget] + budget_tolerance(budget_[budget]);
      };
      if (std::ranges::all_of(budget_levels, fits)) return true;
    }
    return solve_with_margin(0);
  }

  [[nodiscard]] double used(const Step& step, Level budget) const {
    return step.solution().primal[subproblem_.spent] + step.future(budget);
  }

  std::optional<std::vector<double>> preferred_primal() {
    const bool decisive = purpose_ == Purpose::decide || purpose_ == Purpose::report;
    const bool has_future = owner_.t_ + 1 < count(owner_.graph_.subproblems);
    if (!decisive || !has_future || result_.artificially_bounded) return std::nullopt;
    for (const Level budget : budget_levels)
      last_->set_budget(budget, std::max(budget_[budget], used(*last_, budget)), infinity);
    return break_ties(*last_, subproblem_);
  }

  [[nodiscard]] double margin_for_cut() const {
    return purpose_ == Purpose::cut ? policy_.safeguards.margin : 0;
  }

  Step& prepared(Level level) {
    std::unique_ptr<Step>& step = owner_.steps_[level];
    if (!step) step = std::make_unique<Step>(owner_.graph_, owner_.t_, level, owner_.options_);
    step->prepare(outcome_, position_.state, pool_);
    if (subproblem_.missed >= 0) {
      step->lp().set_column_bounds(subproblem_.missed, 0, own_miss_);
      step->lp().set_column_bounds(step->future_column(law_level), 0, later_miss_);
    }
    return *step;
  }

  // In a lenient chain: how little this subproblem's laws can be missed, and then the later ones'.
  bool find_least_miss() {
    const auto minimise = [&](double& violation, double own_cost) {
      Step& step = prepared(law_level);
      step.lp().set_cost(subproblem_.missed, own_cost);
      step.lp().set_cost(step.future_column(law_level), 1 - own_cost);
      if (step.solve(lp::Start::known_feasible) != lp::Status::optimal) return false;
      violation = std::max(0.0, step.solution().objective);
      return true;
    };
    return minimise(own_miss_, 1) && minimise(later_miss_, 0);
  }

  // The only step that the laws can make infeasible.
  bool solve_first(Step& step, Level level) {
    last_ = &step;
    if (solve_or_box(step, level, lp::Start::dual) == lp::Status::optimal) return true;
    Step& constraints = prepared(law_level);
    if (constraints.solve(lp::Start::known_feasible) != lp::Status::optimal) return false;
    if (constraints.solution().bound <= constraint_tolerance || subproblem_.missed >= 0) {
      return solve_or_box(step, level, lp::Start::known_feasible) == lp::Status::optimal;
    }
    result_.status = StageResult::Status::infeasible;
    result_.value[law_level] = constraints.solution().bound;
    result_.minorant[law_level] = minorant_of(constraints);
    keep_for_trace(constraints, law_level);
    result_.members = members_in(owner_.graph_, owner_.t_, outcome_, constraints.solution().dual,
                                 constraints.solution().reduced_cost);
    for (const CutId cut : constraints.binding_cuts(least_telling_multiplier))
      result_.binding_laws.push_back(cut.index);
    return false;
  }

  bool solve_later(Step& step, Level level) {
    bool solved = false;
    if (policy_.caps) {
      solved = solve_capped(step);
    } else if (purpose_ == Purpose::cut || purpose_ == Purpose::explore) {
      solved = solve_priced(step, level, margin_for_cut());
    } else {
      const auto within = [&](double margin) { return solve_within_budgets(step, level, margin); };
      solved =
          purpose_ == Purpose::report && level == cost_level ? solve_for_report(step, within) : within(0);
    }
    if (solved) last_ = &step;
    return solved;
  }

  bool solve_capped(Step& step) {
    const auto cap = [&](int column) {
      step.lp().set_column_bounds(column, 0, std::max(0.0, last_->solution().primal[column]));
    };
    for (const int slack : subproblem_.slacks) cap(slack);
    cap(step.future_column(policy_.levels.front()));
    return solve_or_box(step, cost_level, lp::Start::known_feasible) == lp::Status::optimal;
  }

  // Below the multipliers of its own cuts, a step would buy budget just to cancel them.
  [[nodiscard]] double price(Level level, Level budget) const {
    const double cancelling = 1.01 * pool_.families[level].largest_multiplier(budget);
    return std::min(std::max(policy_.safeguards.price[level][budget], cancelling),
                    policy_.safeguards.ceiling[level][budget]);
  }

  void grant_budgets(Step& step, Level level, double margin) {
    for (const Level budget : budget_levels) {
      granted_[budget] = budget_[budget] + margin;
      step.set_budget(budget, granted_[budget], price(level, budget));
    }
  }

  bool solve_priced(Step& step, Level level, double margin) {
    grant_budgets(step, level, margin);
    return solve_or_box(step, level, lp::Start::known_feasible) == lp::Status::optimal;
  }

  [[nodiscard]] bool overspends(const Step& step, Level budget) const {
    return step.overspend(budget) > budget_tolerance(budget_[budget]);
  }

  bool solve_within_budgets(Step& step, Level level, double margin) {
    if (solve_priced(step, level, margin) && !overspends(step, worst_level) &&
        !overspends(step, expected_level)) {
      return true;
    }
    // The step before met these budgets only to the solver's tolerance.
    for (const double leeway : {0.0, 1.0, 30.0, 1e3, 3e4}) {
      for (const Level budget : budget_levels) {
        const double allowed = budget_[budget] + margin;
        step.set_budget(budget,
                        std::isfinite(allowed) ? allowed + leeway * budget_tolerance(allowed) : allowed,
                        infinity);
      }
      if (solve_or_box(step, level, lp::Start::dual) == lp::Status::optimal) return true;
    }
    return false;
  }

  lp::Status solve_or_box(Step& step, Level level, lp::Start start) {
    lp::Status status = step.solve(start);
    if (status != lp::Status::unbounded || level != cost_level) return status;
    result_.artificially_bounded = true;
    status = solve_in_box(step, subproblem_.outgoing, policy_.safeguards.box);
    if (status != lp::Status::unbounded) return status;
    // No state takes part, so no cut will ever bound it.
    std::vector<int> columns(subproblem_.program.columns());
    std::iota(columns.begin(), columns.end(), 0);
    status = solve_in_box(step, columns, policy_.safeguards.box);
    if (status == lp::Status::optimal) {
      result_.members =
          runaways_in(owner_.graph_, owner_.t_, outcome_, step.solution().primal, policy_.safeguards.box / 2);
    }
    return status;
  }

  // The next step must be able to repeat this one's solution.
  void tighten_budgets(Level level) {
    const double reached = used(*last_, level);
    if (level == worst_level) {
      budget_[worst_level] =
          policy_.passes_budget() ? std::max(position_.budget, reached) : std::max(0.0, reached);
    } else {
      budget_[worst_level] += last_->overspend(worst_level);
      budget_[expected_level] = std::max(0.0, reached);
    }
  }

  // The dual solution stays feasible when the incoming state and the budgets change, and its objective is
  // affine in them.
  [[nodiscard]] Affine minorant_of(const Step& step) const {
    const int first_state = first_state_coordinate(owner_.graph_);
    Affine minorant{step.solution().bound, std::vector<double>(first_state + subproblem_.incoming)};
    for (int k = 0; k < subproblem_.incoming; ++k) {
      const double slope = step.solution().reduced_cost[k];
      if (std::abs(slope) <= negligible) continue;
      minorant.slope[first_state + k] = slope;
      minorant.intercept -= slope * position_.state[k];
    }
    // Carried back from a far-off state, the intercept would be all rounding.
    if (std::ranges::any_of(position_.state, [](double state) { return std::abs(state) > lp::far_quantity; }))
      minorant.intercept = lp::dual_objective(step.program(), step.solution(), subproblem_.incoming);
    for (const Level budget : budget_levels) {
      const double multiplier = step.multiplier(budget);
      if (multiplier <= negligible || !std::isfinite(budget_[budget])) continue;
      minorant.slope[budget] = -multiplier;
      minorant.intercept += multiplier * granted_[budget];
    }
    return minorant;
  }

  void record_minorant(const Step& step, Level level) {
    for (const Level budget : budget_levels) {
      if (overspends(step, budget))
        result_.overspent[level][budget] = step.overspend(budget) * price(level, budget);
    }
    const CutFamily& future = pool_.families[level];
    if (level == cost_level &&
        (result_.artificially_bounded || (future.size() == 0 && !std::isfinite(future.floor()))))
      return;
    result_.minorant[level] = minorant_of(step);
    if (level == expected_level && !subproblem_.block_spent.empty() && separates(step)) {
      const lp::Solution& solution = step.solution();
      const double error = std::max(0.0, solution.objective - solution.bound);
      for (int block = 0; block < owner_.graph_.blocks; ++block) {
        result_.block_values.push_back(solution.primal[subproblem_.block_spent[block]] +
                                       step.future(block_coordinate(block)) - error);
      }
    }
  }

  // Whether the solution is also optimal without the rows that link blocks, and so for each block alone.
  [[nodiscard]] bool separates(const Step& step) const {
    const std::vector<double>& dual = step.solution().dual;
    return step.multiplier(worst_level) <= negligible &&
           std::ranges::all_of(subproblem_.linking_rows,
                               [&](int i) { return std::abs(dual[i]) <= negligible; }) &&
           std::ranges::all_of(step.binding_cuts(negligible),
                               [](CutId cut) { return cut.future >= level_count; });
  }

  StageSolver& owner_;
  const Subproblem& subproblem_;
  const Policy& policy_;
  const CutPool& pool_;
  const TrialPoint& position_;
  int outcome_;
  Purpose purpose_;
  std::array<double, level_count> budget_{};
  std::array<double, level_count> granted_{};  // The budgets in the LP, margin included.
  double own_miss_ = infinity;
  double later_miss_ = infinity;
  Step* last_ = nullptr;  // The latest step solved.
  StageResult result_;
};

StageSolver::StageSolver(const PolicyGraph& graph, int t, const StepOptions& options)
    : graph_(graph), t_(t), options_(options) {}

StageResult StageSolver::solve(const Policy& policy, const TrialPoint& position, int outcome,
                               Purpose purpose) {
  return Run(*this, policy, position, outcome, purpose).all_levels();
}

}  // namespace pfsddp::engine
