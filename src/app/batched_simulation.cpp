#include "app/batched_simulation.hpp"

#include <algorithm>

#include "engine/sddp/moments.hpp"
#include "problem/cycle.hpp"

namespace pfsddp::app {
namespace {

// With the engine's copy, they take some tens of megabytes.
constexpr std::size_t changes_per_batch = 500'000;

// Makes `all` the statistics of its own scenarios and of those of `added`, which are a `share` of them.
void blend(StageStatistics& all, const StageStatistics& added, double share) {
  const auto blend_means = [share](std::span<double> means, std::span<const double> others) {
    for (int k = 0; k < count(means); ++k) means[k] += share * (others[k] - means[k]);
  };
  const auto blend_spreads = [share](std::span<Spread> spreads, std::span<const Spread> others) {
    for (int k = 0; k < count(spreads); ++k) {
      Spread& spread = spreads[k];
      spread = {spread.mean + share * (others[k].mean - spread.mean), std::min(spread.min, others[k].min),
                std::max(spread.max, others[k].max)};
    }
  };
  blend_spreads(all.columns, added.columns);
  blend_spreads(all.expressions, added.expressions);
  blend_spreads(all.cost_parts, added.cost_parts);
  blend_spreads(all.duals, added.duals);
  blend_spreads(all.state_values, added.state_values);
  for (int k = 0; k < count(all.changes); ++k) {
    blend_spreads(all.changes[k].rows, added.changes[k].rows);
    blend_spreads(all.changes[k].states, added.changes[k].states);
  }
  blend_spreads(all.violations, added.violations);
  blend_means(all.violation_probability, added.violation_probability);
  blend_means(all.weighted_violation, added.weighted_violation);
}

// The evaluation of the batches so far.
class RunningEvaluation {
 public:
  // `price` is what a unit of weighted violation adds to the penalized objective.
  explicit RunningEvaluation(double price) : price_(price) {}

  [[nodiscard]] int scenarios() const { return all_ ? all_->scenarios : 0; }

  void add_scenario(const ScenarioRecord& scenario) {
    cost_.add(scenario.cost, 1);
    violations_.resize(scenario.violations.size());
    for (int tier = 0; tier < count(violations_); ++tier) violations_[tier].add(scenario.violations[tier], 1);
    penalized_.add(scenario.cost + price_ * scenario.violations.front(), 1);
  }

  // After its scenarios. Witnesses are left out: they serve explanations, which a simulation has none of.
  void add_batch(Evaluation batch) {
    if (all_) {
      all_->scenarios += batch.scenarios;
      all_->infeasible_scenarios += batch.infeasible_scenarios;
      for (int tier = 0; tier < count(batch.tiers); ++tier)
        all_->tiers[tier].worst = std::max(all_->tiers[tier].worst, batch.tiers[tier].worst);
      for (int t = 0; t < count(batch.stages); ++t)
        blend(all_->stages[t], batch.stages[t], 1.0 * batch.scenarios / all_->scenarios);
    } else {
      all_ = std::move(batch);
      all_->witnesses = {};
    }
    all_->cost = cost_.mean;
    all_->cost_half_width = cost_.half_width();
    for (int tier = 0; tier < count(violations_); ++tier) {
      all_->tiers[tier].expected = violations_[tier].mean;
      all_->tiers[tier].half_width = violations_[tier].half_width();
    }
    if (!all_->penalized_cost) return;
    all_->penalized_cost = penalized_.mean;
    all_->penalized_half_width = penalized_.half_width();
  }

  std::optional<Evaluation> take() { return std::move(all_); }

 private:
  double price_;
  engine::Moments cost_, penalized_;
  std::vector<engine::Moments> violations_;  // By tier.
  std::optional<Evaluation> all_;
};

void renumber_outcomes(Conflict& conflict, const ScenarioBatch& batch) {
  conflict.outcome = batch.outcome_in_whole(conflict.stage, conflict.outcome);
  for (ConflictMember& member : conflict.members)
    member.outcome = batch.outcome_in_whole(member.stage, member.outcome);
}

}  // namespace

Result simulate_in_batches(const Model& model, const SavedPolicy& policy, const Settings& settings,
                           const SimulationObserver& observer) {
  if (model.deferred.empty()) return simulate(*model.problem, policy, settings, model.scenarios, observer);
  const int planned = count(model.scenarios);
  ScenarioBatch batch(*model.problem, model.deferred);
  RunningEvaluation running(model.problem->sense == Sense::minimize ? policy.penalty : -policy.penalty);
  std::vector<StageRecord> stages(model.scenarios.front().outcomes.size());
  const auto on_scenario = [&](ScenarioRecord scenario) {
    running.add_scenario(scenario);
    if (!observer.on_scenario) return;
    scenario.index += running.scenarios();
    scenario.probability = 1.0 / planned;
    for (int t = 0; t < count(stages); ++t) {
      stages[t] = *scenario.stages[t];
      stages[t].outcome = batch.outcome_in_whole(stage_at(*model.problem, t), stages[t].outcome);
      scenario.stages[t] = &stages[t];
    }
    observer.on_scenario(scenario);
  };

  Result result{.stop = Stop::simulated};
  double seconds = 0;
  while (result.stop == Stop::simulated && running.scenarios() < planned) {
    batch.take(std::span(model.scenarios).subspan(running.scenarios()), changes_per_batch);
    result =
        simulate(batch.problem(), policy, settings, batch.scenarios(), {on_scenario, observer.interrupted});
    seconds += result.seconds;
    if (result.conflict) renumber_outcomes(*result.conflict, batch);
    if (result.evaluation) running.add_batch(std::move(*result.evaluation));
    if (result.stop == Stop::simulated && running.scenarios() < planned && observer.interrupted &&
        observer.interrupted())
      result.stop = Stop::interrupted;
  }
  if (result.stop == Stop::simulated || result.stop == Stop::interrupted) result.evaluation = running.take();
  result.seconds = seconds;
  return result;
}

}  // namespace pfsddp::app
