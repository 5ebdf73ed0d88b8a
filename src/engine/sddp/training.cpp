#include "engine/sddp/training.hpp"

#include <algorithm>
#include <cmath>

#include "engine/policy/saving.hpp"
#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {
namespace {

// A safeguard's first price, as a multiple of the exchange rate that the model's own numbers suggest.
constexpr double price_headroom = 10;

// Cuts converge slowly on many states. A problem with few gains nothing from the remedies, and stays as a
// textbook would solve it.
bool has_many_states(const Problem& problem) {
  return std::ranges::any_of(problem.stages, [](const Stage& stage) { return stage.incoming >= 16; });
}

// Joined stages leave fewer functions to learn, but each pivot costs more.
int stages_to_join(const Problem& problem) {
  if (!has_many_states(problem)) return 1;
  constexpr double most_rows = 8000;
  constexpr double fewest_subproblems = 4;
  double rows = 0;
  for (const Stage& stage : problem.stages) rows += count(stage.rows);
  const double subproblems = std::max(fewest_subproblems, std::ceil(rows / most_rows));
  return static_cast<int>(std::ceil(count(problem.stages) / subproblems));
}

std::vector<int> subproblem_starts(const Problem& problem, int join) {
  std::vector<int> starts{0};
  for (int t = 1; t < count(problem.stages); ++t) {
    if (t - starts.back() >= join || !is_certain(problem.stages[t - 1]) || !is_certain(problem.stages[t])) {
      starts.push_back(t);
    }
  }
  return starts;
}

// Several paths keep the threads busy between barriers, and reuse an LP while it is in the cache. But each
// misses the others' cuts, so they are few, and fewer where LPs are dear.
int paths_per_iteration(const Problem& problem, bool exact) {
  if (is_deterministic(problem)) return 1;
  const bool small =
      std::ranges::all_of(problem.stages, [](const Stage& stage) { return count(stage.rows) <= 50; });
  return small && !exact ? 4 : 2;
}

std::vector<Level> first_levels(const Problem& problem, const Plan& plan) {
  if (plan.method == Method::penalty || !has_hard_rows(problem)) return {cost_level};
  const bool worst = plan.measure == ViolationMeasure::worst && !is_deterministic(problem);
  return {worst ? worst_level : expected_level, cost_level};
}

Plan make_plan(const Problem& problem, const Settings& settings, const SavedPolicy* saved, bool traced) {
  Plan plan;
  if (saved != nullptr) {
    plan = {saved->method, saved->measure, {.blocks = saved->blocks > 0}};
    for (const SavedValueFunction& future : saved->futures) plan.graph.starts.push_back(future.stage);
  } else {
    const bool textbook = settings.plain || settings.method == Method::paper;
    plan = {
        settings.method,
        settings.violation.value_or(problem.measure),
        {.starts = subproblem_starts(problem, settings.join.value_or(textbook ? 1 : stages_to_join(problem))),
         .blocks = settings.method == Method::pf && !textbook}};
  }
  if (plan.method == Method::penalty)
    plan.graph.penalty = saved != nullptr ? saved->penalty : settings.penalty;

  plan.levels = first_levels(problem, plan);
  const bool budgets = plan.levels.size() > 1 && plan.method == Method::pf;
  plan.steps.budget[worst_level] = budgets && plan.levels.front() == worst_level;
  plan.steps.budget[expected_level] = budgets;
  plan.steps.accelerated = !settings.plain;
  plan.steps.traced = traced;
  plan.exact = is_evaluated_whole(problem);
  plan.smooth = is_deterministic(problem) && has_many_states(problem) && !settings.plain &&
                plan.method != Method::paper;
  plan.paths = settings.paths.value_or(settings.plain ? 1 : paths_per_iteration(problem, plan.exact));
  plan.lanes = settings.plain ? 1 : std::clamp(plan.paths, fewest_solver_slots, most_solver_slots);
  return plan;
}

Policy first_policy(const PolicyGraph& graph, const Plan& plan) {
  Policy policy{.levels = plan.levels, .caps = plan.method == Method::paper && plan.levels.size() > 1};
  const int subproblems = count(graph.subproblems);
  for (int t = 0; t <= subproblems; ++t) {
    policy.pools.emplace_back(t < subproblems ? graph.subproblems[t].distributions.size() : 1,
                              make_pool(graph, t));
  }
  ByBudget& price = policy.safeguards.price;
  price[expected_level][worst_level] = price_headroom;
  price[cost_level][worst_level] = price_headroom * graph.units.exchange_rate;
  price[cost_level][expected_level] = price_headroom * graph.units.exchange_rate;
  // A tree that is evaluated whole branches too few times for prices to compound far.
  const double span = plan.exact ? 1e10 : 1e3;
  ByBudget& ceiling = policy.safeguards.ceiling;
  ceiling[expected_level][worst_level] = span * price[expected_level][worst_level];
  ceiling[cost_level][expected_level] = span * price[cost_level][expected_level];
  // A cost cut's multiplier on the worst budget includes products of the other two.
  ceiling[cost_level][worst_level] = price_headroom * span * price[cost_level][worst_level];
  return policy;
}

}  // namespace

Rig::Rig(const Problem& problem, const Settings& settings, const SavedPolicy* saved, bool traced)
    : plan(make_plan(problem, settings, saved, traced)),
      graph(make_graph(problem, false, saved)),
      policy(first_policy(graph, plan)),
      lanes(graph, plan.steps, plan.lanes, settings.threads, settings.communicator),
      workspace{graph, policy, lanes, [] { return false; }, !settings.plain} {
  if (saved == nullptr) return;
  load_cuts(graph, saved->futures, policy);
  add_expected_level_if_needed(workspace);
  iterations = saved->iterations;
  paths_drawn = saved->paths_drawn;
}

PolicyGraph Rig::make_graph(const Problem& problem, bool elastic, const SavedPolicy* saved) const {
  GraphOptions options = plan.graph;
  options.elastic = elastic;
  PolicyGraph made = engine::make_graph(problem, options);
  if (saved != nullptr && !has_same_blocks(made, *saved)) {
    // The saved blocks' cuts still hold, but no more can be made for them.
    made.blocks = saved->blocks;
    for (Subproblem& subproblem : made.subproblems) {
      subproblem.block_spent.clear();
      subproblem.block_of_incoming.clear();
    }
  }
  return made;
}

SavedPolicy Rig::save() const {
  return {plan.method, plan.measure, graph.penalty.value_or(0), graph.blocks,
          iterations,  paths_drawn,  save_cuts(graph, policy)};
}

double Rig::path_work() const {
  double work = 0;
  for (const Subproblem& subproblem : graph.subproblems) work += count(plan.levels) * work_of(subproblem);
  return work;
}

int Rig::default_sample() const {
  constexpr double affordable = 5e9;
  return static_cast<int>(std::clamp(affordable / path_work(), 100.0, 2000.0));
}

}  // namespace pfsddp::engine
