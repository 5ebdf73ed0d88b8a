#include "formats/write/stage_lp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace pfsddp::formats {
namespace {

// The incoming states of stage t at their initial values. One that has none, such as an `ahead` decision, is
// as near to 0 as the stage before allows.
std::vector<double> trial_state(const Problem& problem, int t) {
  if (t == 0) return problem.initial_state;
  const auto nearest_zero = [](const Stage& before, int k) {
    const ColumnIndex column = before.outgoing[k];
    const double value =
        std::min(std::max(0.0, before.base.column_lower[column]), before.base.column_upper[column]);
    if (!std::ranges::binary_search(before.integers, column)) return value;
    return value > 0 ? std::ceil(value) : std::floor(value);
  };
  // A stage 0 hands the initial state on in fixed columns.
  const Stage& first = problem.stages.front();
  const Stage& receiver = problem.stages[first.number == 0 ? 1 : 0];
  std::map<EntityIndex, double> initial;
  for (int k = 0; k < receiver.incoming; ++k) {
    initial[receiver.columns[ColumnIndex(k)]] =
        first.number == 0 ? nearest_zero(first, k) : problem.initial_state[k];
  }
  std::vector<double> state;
  for (int k = 0; k < problem.stages[t].incoming; ++k) {
    const auto known = initial.find(problem.stages[t].columns[ColumnIndex(k)]);
    state.push_back(known != initial.end() ? known->second : nearest_zero(problem.stages[t - 1], k));
  }
  return state;
}

}  // namespace

StepDraft::StepDraft(const Problem& problem, int stage, int outcome, int step, std::string_view aim)
    : problem_(problem), stage_(problem.stages[stage]), copier_(problem, stage) {
  program_.name = fmt::format("stage_{}_step_{}", stage_.number, step);
  comment(fmt::format("Stage {}, step {}: {}.", stage_.number, step, aim));
  if (const std::string& label = stage_.outcomes[outcome].label; !label.empty()) {
    comment(fmt::format("Outcome {} of {}: {}", outcome + 1, stage_.outcomes.size(), label));
  }
  if (stage_.incoming > 0) {
    comment("prev(x) is the incoming state x, fixed here at its initial value.");
    if (stage > 0 || is_in_cycle(problem, stage))
      comment("In a run, it is whatever the stage before passes on.");
  }
  std::vector<ColumnIndex> incoming;
  for (const double value : trial_state(problem, stage)) {
    const std::string state = name_of(problem, stage_.columns[ColumnIndex(count(incoming))]);
    incoming.push_back(add_column("prev(" + state + ")", value, value));
  }
  copy_ = copier_.add(program_, outcome, incoming);
  if (!copy_.violation.empty()) comment(slack_comment);
  if (const double discount = violation_discount(problem, stage); discount != 1 && has_hard_rows(problem))
    comment(fmt::format("The stages repeat, so violations include the stage's discount, {}.", discount));
}

ColumnIndex StepDraft::add_column(std::string_view wanted, double lower, double upper, double cost) {
  return program_.add_column({copier_.names().take(wanted), lower, upper, cost});
}

void StepDraft::add_row(std::string_view wanted, std::vector<Term> terms, Relation relation,
                        double right_hand_side) {
  program_.rows.push_back({copier_.names().take(wanted), std::move(terms), relation, right_hand_side});
}

void StepDraft::aim_at_violation(const std::vector<Term>& violation, ColumnIndex future) {
  program_.objective_name = copier_.names().take("violation");
  program_.add_cost(violation);
  program_.columns[future].cost = 1;
}

void StepDraft::aim_at_cost(double penalty) {
  program_.sense = problem_.sense;
  program_.objective_name = copier_.names().take("objective");
  program_.add_cost(copy_.cost);
  program_.add_cost(copy_.violation, problem_.sense == Sense::minimize ? penalty : -penalty);
  if (stage_.discount != 1) comment(fmt::format("Costs include the stage's discount, {}.", stage_.discount));
  add_constant(program_, copier_.names(), copy_.constant);
}

ColumnIndex StepDraft::add_budget(const std::string& wanted, std::vector<Term> violation, ColumnIndex future,
                                  double lower, double upper) {
  const ColumnIndex budget = add_column(wanted, lower, upper);
  violation.insert(violation.end(), {{future, 1}, {budget, -1}});
  add_row("within_" + wanted, std::move(violation), Relation::at_most, 0);
  return budget;
}

NamedLp StepDraft::finish() && {
  // GLPK refuses an LP file that has no row.
  if (program_.rows.empty()) add_row("no_cuts", {}, Relation::at_least, 0);
  const std::vector<std::string>& respellings = copier_.respellings();
  program_.comments.insert(program_.comments.end(), respellings.begin(), respellings.end());
  return std::move(program_);
}

NamedLp stage_lp(const Problem& problem, int stage, int outcome, StageObjective objective) {
  StepDraft draft(problem, stage, outcome, static_cast<int>(objective),
                  objective == StageObjective::violation
                      ? "the least weighted violation"
                      : "the best objective within the budget of violation");
  const ColumnIndex future = draft.add_column("future_violation", 0, infinity);
  if (objective == StageObjective::violation) {
    draft.aim_at_violation(draft.copy().violation, future);
    draft.comment(fmt::format("There are no cuts yet, so {} stays at 0.", draft.name(future)));
    return std::move(draft).finish();
  }
  draft.aim_at_cost();
  const ColumnIndex future_cost = draft.add_column("future_cost", 0, 0, 1);
  draft.comment(fmt::format("There are no cuts yet, so nothing lifts {}, and {} is held at 0.",
                            draft.name(future), draft.name(future_cost)));
  const ColumnIndex budget = draft.add_budget("budget", draft.copy().violation, future, 0, infinity);
  draft.comment(fmt::format("Fix the column {} at the optimum of step 1. Left open, it allows any violation.",
                            draft.name(budget)));
  return std::move(draft).finish();
}

}  // namespace pfsddp::formats
