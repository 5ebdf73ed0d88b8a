#include "engine/stage/stage_solver.hpp"

#include <algorithm>
#include <cassert>

#include "engine/stage/feasibility_step.hpp"
#include "engine/stage/integer_cuts.hpp"
#include "engine/stage/integer_decision.hpp"
#include "engine/stage/marginals.hpp"
#include "engine/stage/met_tiers.hpp"
#include "engine/stage/minorant.hpp"
#include "engine/stage/overspending.hpp"
#include "engine/stage/relaxation.hpp"
#include "engine/stage/ties.hpp"

namespace pfsddp::engine {
namespace {

// Takes in the optimum of one objective.
void record_step(StageSolve& stage, StageLp& lp) {
  stage.last = &lp;
  stage.result.value[lp.level()] = lp.solution().objective;
  if (stage.purpose == Purpose::probe) return;
  stage.keep_for_trace(lp);
  if (is_for_cut(stage.purpose)) record_minorant(stage, lp);
  if (lp.level() == stage.objectives.cost()) return;
  if (stage.purpose == Purpose::report) note_violation_changes(stage, lp);
  stage.set_budget_from(lp);
}

// A tier whose budget is carried may have some to spare, and so is never skipped.
bool may_skip(const StageSolve& stage, Level level) {
  return stage.options.skips_met_tiers &&
         !stage.policy.carries(stage.objectives, Objectives::worst(stage.objectives[level].tier));
}

// Step 1 for the first objective, and then step 2 for each later one. `optimality_step` is
// `solve_within_budgets`, or `solve_within_caps` under --method paper. The acceleration of met_tiers.hpp may
// skip an objective that `was_met` last time, with the same result.
bool solve_objectives_in_order(StageSolve& stage, const std::vector<bool>& was_met) {
  const std::span<const Level> levels = stage.levels();
  for (auto next = levels.begin(); next != levels.end();) {
    const auto unmet = std::find_if(next, levels.end() - 1,
                                    [&](Level level) { return !was_met[level] || !may_skip(stage, level); });
    if (unmet != next) {
      if (StageLp& lp = stage.prepare(*unmet); solve_as_if_met(stage, {next, unmet}, lp)) {
        record_step(stage, lp);
        next = unmet + 1;
      }
    }
    for (; next <= unmet; ++next) {
      StageLp& lp = stage.prepare(*next);
      const bool solved = next == levels.begin()
                              ? solve_feasibility_problem(stage, lp)       // Lines 7 and 16.
                              : stage.options.optimality_step(stage, lp);  // Lines 8 and 17.
      if (!solved) return false;
      record_step(stage, lp);
    }
  }
  return true;
}

// The cost's LP has paid for the violation that it bought. Here each gets its own value.
void separate_bought_violation(StageSolve& stage) {
  const Level bought = stage.objectives.last_expected();
  const double amount = stage.last->overspend(bought);
  stage.result.value[bought] = amount;
  stage.result.value[stage.objectives.cost()] -= amount * strict_price(stage, bought);
}

// Reads the decision off the last LP: the state x_t, and what is left of the budgets that are carried.
void record_decision(StageSolve& stage) {
  const Subproblem& subproblem = stage.subproblem;
  StageResult& result = stage.result;
  if (stage.purpose == Purpose::report) {
    if (result.dual.empty()) result.dual = stage.last->solution().dual;
    record_changes(stage);
  }
  if (stage.purpose == Purpose::value && stage.policy.buys_violation()) separate_bought_violation(stage);
  for (const Level budget : stage.policy.levels) {
    if (stage.policy.carries(stage.objectives, budget))
      result.next.budget[budget] = stage.budget[budget] + stage.last->overspend(budget);
  }

  const bool decides = is_decision(stage.purpose);
  // In the last stage, equally good decisions can differ only in a violation that is bought, or that counts
  // only on the worst path.
  const bool ties_matter = subproblem.successor() != stage.graph.terminal() ||
                           stage.policy.buys_violation() ||
                           subproblem.worst_violations != subproblem.violations;
  const bool breaks_ties = decides && ties_matter && !result.artificially_bounded;
  const std::vector<double> preferred = breaks_ties ? break_ties(stage) : std::vector<double>{};
  const std::vector<double>& primal = breaks_ties ? preferred : stage.last->solution().primal;

  const auto violation = [&](int tier) { return primal[subproblem.worst_violations[tier]]; };
  result.next.state.reserve(subproblem.outgoing.size());
  for (const int column : subproblem.outgoing) result.next.state.push_back(primal[column]);
  // A fixed column may be basic, and then has the basis's rounding error.
  for (int k = 0; k < count(stage.whole_values); ++k) {
    const auto state = std::ranges::find(subproblem.outgoing, subproblem.integers[k].column);
    if (state != subproblem.outgoing.end())
      result.next.state[state - subproblem.outgoing.begin()] = stage.whole_values[k];
  }
  for (const Level budget : stage.policy.levels) {
    if (stage.policy.carries(stage.objectives, budget))
      result.next.budget[budget] =
          std::max(0.0, result.next.budget[budget] - violation(stage.objectives[budget].tier));
  }
  const bool says_more_than_state =
      subproblem.parts.size() > 1 || std::ranges::any_of(subproblem.worst_violations, [&](int column) {
        return primal[column] > lp::tolerance;
      });
  if (stage.purpose == Purpose::report || (decides && says_more_than_state)) result.primal = primal;
  if (!result.steps.empty()) result.steps.back().primal = primal;
  result.status = StageResult::Status::solved;
}

}  // namespace

StageSolver::StageSolver(const PolicyGraph& graph, const Subproblem& subproblem, const StageOptions& options)
    : graph_(graph),
      subproblem_(subproblem),
      options_(options),
      lps_(graph.objectives.size()),
      was_met_(graph.objectives.size()) {
  assert(options.optimality_step != nullptr);
}

StageResult StageSolver::solve(const Policy& policy, const TrialPoint& point, int outcome, Purpose purpose) {
  // Integer decisions are chosen first, and the rest is an LP like any other.
  std::vector<double> whole;
  if (!subproblem_.integers.empty() && (is_for_integer_cut(purpose) || !is_for_cut(purpose))) {
    StageSolve search{graph_, subproblem_, options_, policy, point, outcome, purpose, lps_};
    const bool is_answered =
        is_for_cut(purpose) ? find_integer_minorants(search) : !choose_integers(search, whole);
    if (is_answered) return std::move(search.result);
  }
  StageSolve stage{graph_, subproblem_, options_, policy, point, outcome, purpose, lps_, nullptr, whole};
  if (subproblem_.is_elastic() && !minimise_infeasibility(stage)) return std::move(stage.result);
  if (solve_objectives_in_order(stage, was_met_)) {
    for (const Level level : stage.levels()) was_met_[level] = stage.result.value[level] <= 0;
    record_decision(stage);
  }
  if (stage.result.status != StageResult::Status::failed || subproblem_.is_elastic())
    return std::move(stage.result);

  for (const double padding : tolerance::relaxation_paddings) {
    const std::optional<Relaxation> relaxation = find_relaxation(stage, padding);
    if (!relaxation) break;
    StageSolve again{graph_,  subproblem_, options_, policy,       point,
                     outcome, purpose,     lps_,     &*relaxation, whole};
    if (!solve_objectives_in_order(again, std::vector<bool>(was_met_.size()))) continue;
    record_decision(again);
    return std::move(again.result);
  }
  return std::move(stage.result);
}

void StageSolver::forget() {
  for (std::unique_ptr<StageLp>& lp : lps_) lp.reset();
  was_met_.assign(was_met_.size(), false);
}

}  // namespace pfsddp::engine
