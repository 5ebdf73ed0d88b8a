#include "engine/sddp/training_state.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "engine/policy/saving.hpp"
#include "engine/sddp/bounds.hpp"
#include "engine/sddp/turns.hpp"

namespace pfsddp::engine {
namespace {

// Of a price of violation. It is a power of two, so a saved price is read back to the last bit.
double price_unit(const PolicyGraph& graph) {
  return std::abs(graph.units.cost) / graph.units.tiers.back().violation;
}

PolicyGraph graph_for(const Problem& problem, const GraphOptions& options, const SavedPolicy* saved) {
  PolicyGraph graph = make_graph(problem, options);
  if (saved != nullptr && !has_same_blocks(graph, *saved)) {
    // The saved blocks' cuts still hold, but no more can be made for them.
    graph.blocks = saved->blocks;
    for (Subproblem& subproblem : graph.subproblems) {
      subproblem.block_violations.clear();
      subproblem.block_of_incoming.clear();
    }
  }
  return graph;
}

// A policy that comes from another problem has lost the root's cuts, by which this is otherwise known.
bool rests_on_expected_violation(const PolicyGraph& graph, const Policy& policy, int tier) {
  const Level expected = Objectives::expected(tier);
  return std::ranges::any_of(policy.value_functions | std::views::join, [&](const ValueFunction& function) {
    for (int coordinate = expected; coordinate < count(function.pools); ++coordinate) {
      const CutPool& pool = function.pools[coordinate];
      const Level level = level_of(graph, coordinate);
      if (pool.size() > 0 &&
          (level == expected || (level > expected && pool.largest_multiplier(expected) > 0)))
        return true;
    }
    return false;
  });
}

}  // namespace

TrainingState::TrainingState(const Problem& problem, const Settings& settings, const SavedPolicy* saved,
                             const trace::Sink& trace)
    : configuration(configure(problem, settings, saved)),
      graph(graph_for(problem, configuration.graph, saved)),
      policy(empty_policy(graph, initial_levels(graph, configuration),
                          initial_safeguards(graph, configuration.small_tree, configuration.low_price))),
      options(stage_options(graph, configuration, settings, static_cast<bool>(trace))),
      solvers(graph, options, configuration.solver_slots, settings.threads, settings.communicator) {
  if (trace) tracer.emplace(graph, trace);
  if (configuration.tilting) tilting.emplace(graph);
  policy.frontier_price = configuration.frontier_price.value_or(infinity) / price_unit(graph);
  if (saved != nullptr) load_cuts(graph, saved->futures, policy);
  bound_cycle(graph, policy);
  if (saved == nullptr) return;
  add_objectives_if_needed(*this);
  for (int tier = 0; tier < graph.objectives.tiers(); ++tier) {
    if (rests_on_expected_violation(graph, policy, tier)) add_expected_violation(*this, tier);
  }
  earlier_iterations = saved->iterations;
  paths_drawn = saved->paths_drawn;
  if (saved->violation_price) policy.violation_price = *saved->violation_price / price_unit(graph);
}

PolicyGraph TrainingState::elastic_graph(const SavedPolicy* saved) const {
  GraphOptions elastic = configuration.graph;
  elastic.elastic = true;
  return graph_for(*graph.problem, elastic, saved);
}

SavedPolicy TrainingState::save() const {
  return {configuration.method,         configuration.measure,
          graph.penalty.value_or(0),    graph.blocks,
          total_iterations(),           paths_drawn,
          save_cuts(graph, policy),     saved_violation_price(),
          configuration.frontier_price, graph.objectives.tiers()};
}

void TrainingState::move_to_frontier_price(double price) {
  assert(configuration.frontier_price);
  configuration.frontier_price = price;
  policy.frontier_price = price / price_unit(graph);
  policy.violation_price = infinity;
  policy.levels = initial_levels(graph, configuration);
  add_objectives_if_needed(*this);
  earlier_iterations += std::exchange(finished_iterations, 0);
  iteration = 0;
  solvers.reset_work();
}

double TrainingState::price_in_objective() const {
  const double price = policy.buys_violation() ? *configuration.frontier_price : graph.penalty.value_or(0);
  return std::copysign(price, graph.units.cost);
}

std::optional<double> TrainingState::saved_violation_price() const {
  if (!policy.trades_violation()) return std::nullopt;
  return policy.violation_price * price_unit(graph);
}

void TrainingState::stop_by(const Stopwatch& stopwatch) {
  must_stop = [stopwatch] { return stopwatch.reason_to_stop().has_value(); };
  solvers.cancel_when([stopwatch] { return stopwatch.is_over_here(); });
}

double TrainingState::path_work() const {
  const int objectives = count(initial_levels(graph, configuration));
  double work = 0;
  for (const Subproblem& subproblem : graph.subproblems)
    work += objectives * work_of(subproblem) * typical_visits(*graph.problem, subproblem.first_stage());
  return work;
}

// Round figures: about five seconds of work, and enough paths for a normal interval. A path through a cycle
// is itself a mean over many turns.
int TrainingState::default_sample_size() const {
  constexpr double affordable_work = 5e9;
  if (graph.problem->cycle)
    return static_cast<int>(std::clamp(affordable_work / 4 / path_work(), 30.0, 200.0));
  return static_cast<int>(std::clamp(affordable_work / path_work(), 100.0, 2000.0));
}

}  // namespace pfsddp::engine
