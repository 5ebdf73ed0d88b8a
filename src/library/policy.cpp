// A policy's decisions, under the model's names.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/limits.hpp"
#include "base/spelling.hpp"
#include "base/text.hpp"
#include "library/handles.hpp"

namespace pfsddp {
namespace {

using library::Access;
using library::refuse;

void check(const Situation& situation, const std::vector<double>& budgets, const Problem& problem,
           const Stage& stage) {
  if (count(situation.state) != stage.incoming) {
    refuse(Error::Kind::argument, "the state of stage {} has size {}, not {}: Model::states names its parts",
           stage.number, stage.incoming, situation.state.size());
  }
  for (int k = 0; k < stage.incoming; ++k) {
    if (std::abs(situation.state[k]) <= limits::magnitude) continue;
    refuse(Error::Kind::argument, "the state `{}` is {}, and must be a number no larger in size than {}",
           printable(name_of(problem, stage.columns[ColumnIndex(k)])), situation.state[k], limits::magnitude);
  }
  if (count(budgets) != tier_count(problem)) {
    refuse(Error::Kind::argument,
           "there are {} budgets, and must be one for each of the {} of Model::priorities", budgets.size(),
           tier_count(problem));
  }
  for (const double budget : budgets) {
    if (!(budget >= 0 && budget <= limits::magnitude))
      refuse(Error::Kind::argument, "the budget is {}, and must be from 0 to {}", budget, limits::magnitude);
  }
}

void check(StageDecision::Status status, int stage) {
  switch (status) {
    case StageDecision::Status::decided:
      return;
    case StageDecision::Status::infeasible:
      refuse(Error::Kind::infeasible, "no decision of stage {} keeps within the bounds at this state", stage);
    case StageDecision::Status::unbounded:
      refuse(Error::Kind::unbounded,
             "the objective of stage {} is unbounded at this state, for all that the policy has learned",
             stage);
    case StageDecision::Status::failed:
      refuse(Error::Kind::numerical, "the LP solver found no reliable solution of stage {} at this state",
             stage);
  }
}

// Leaves out what lowering added.
void add_shown(Figures& figures, const Problem& problem, std::span<const EntityIndex> entities,
               std::span<const double> values) {
  for (int k = 0; k < count(entities); ++k) {
    if (symbol_of(problem, entities[k]).kind == SymbolKind::internal) continue;
    figures.names.push_back(name_of(problem, entities[k]));
    figures.values.push_back(values[k]);
  }
}

}  // namespace

double Figures::at(std::string_view name) const {
  const auto position = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  if (position < std::min(names.size(), values.size())) return values[position];
  const std::optional<std::string> near = nearest(name, names);
  refuse(Error::Kind::argument, "there is no `{}` among these figures{}", printable(name),
         near ? fmt::format("; did you mean `{}`?", printable(*near)) : "");
}

Policy::Policy(std::shared_ptr<const library::PolicyData> data) : data_(std::move(data)) {}

Model Policy::model() const {
  return data_->model;
}

Situation Policy::start() const {
  return {data_->model.first_stage(), Access::data(data_->model).problem().initial_state,
          start_budgets().front()};
}

std::vector<double> Policy::start_budgets() const {
  return data_->decider().first_budgets();
}

Decision Policy::decide(const Situation& situation, int outcome) const {
  std::vector<double> budgets(data_->saved.tiers);
  budgets.front() = situation.budget;
  TieredDecision whole = decide(situation, outcome, budgets);
  Decision& decision = whole;
  return std::move(decision);
}

TieredDecision Policy::decide(const Situation& situation, int outcome,
                              const std::vector<double>& budgets) const {
  const library::ModelData& model = Access::data(data_->model);
  const Problem& problem = model.asked();
  const int t = model.index_of(situation.stage);
  const Stage& stage = problem.stages[t];
  model.check_outcome(t, outcome);
  check(situation, budgets, problem, stage);

  StageDecision made = library::with_standard_errors(
      [&] { return data_->decider().decide(t, situation.state, budgets, outcome); });
  check(made.status, stage.number);

  const StageRecord& record = made.record;
  TieredDecision decision{{.state_values = {data_->model.states(stage.number), record.state_values},
                           .cost = std::accumulate(record.cost_parts.begin(), record.cost_parts.end(), 0.0),
                           .discount = stage.discount,
                           .violation = made.violations.front(),
                           .next = {problem.stages.front().number + stage_after(problem, t),
                                    std::move(made.state), made.budgets.front()}},
                          made.violations,
                          made.budgets};
  if (made.dead_end) decision.constraints = Decision::Constraints::broken_later;
  if (record.broke_constraints) decision.constraints = Decision::Constraints::broken;
  add_shown(decision.values, problem, std::span(stage.columns).subspan(stage.incoming),
            std::span(record.columns).subspan(stage.incoming));
  add_shown(decision.values, problem, stage.expression_names, record.expressions);
  add_shown(decision.violations, problem, stage.rows, record.violations);
  add_shown(decision.prices, problem, stage.rows, record.duals);
  for (const Marginals<double>& marginals : record.changes) {
    Changes& changes = &marginals == &record.changes.back() ? decision.cost_changes
                                                            : decision.violation_changes.emplace_back();
    add_shown(changes.rows, problem, stage.rows, marginals.rows);
    changes.states = {decision.state_values.names, marginals.states};
  }
  return decision;
}

}  // namespace pfsddp
