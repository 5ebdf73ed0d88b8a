#include "engine/sddp/add_cuts.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <set>

#include "engine/policy/aggregation.hpp"
#include "engine/policy/saving.hpp"

namespace pfsddp::engine {
namespace {

// The results at one trial point, by outcome. Null for an outcome that cannot follow it.
using ByOutcome = std::vector<const StageResult*>;

double least_improvement(const Affine& cut, std::span<const double> point) {
  double terms = std::abs(cut.intercept);
  for (int k = 0; k < count(point); ++k) terms += std::abs(cut.slope[k] * point[k]);
  return tolerance::cut_improvement(cut.at(point), terms);
}

// Sets the slopes on states that are no more than the solver's error to zero, and keeps the cut's value at
// `state`.
void drop_noise(Affine& cut, std::span<const double> state) {
  double steepest = 0;
  for (const double slope : cut.slope) steepest = std::max(steepest, std::abs(slope));
  const std::span<double> slopes = std::span(cut.slope).last(state.size());
  for (int k = 0; k < count(state); ++k) {
    if (tolerance::is_noisy_slope(slopes[k], steepest, state[k]))
      cut.intercept += std::exchange(slopes[k], 0) * state[k];
  }
}

std::shared_ptr<const Certificate> certificate_of(const StageResult& infeasible, const Policy& policy) {
  auto certificate = std::make_shared<Certificate>(infeasible.members);
  for (const int cut : infeasible.binding_induced_constraints)
    certificate->because.push_back(policy.at(infeasible.next.node).certificates[cut]);
  return certificate;
}

// Where a new cut must raise its function: at the budgets that a decision would pass on.
std::vector<double> point_to_test(const TrainingState& training, GraphNode node, const TrialPoint& point,
                                  Level level) {
  const PolicyGraph& graph = training.graph;
  const ValueFunction& function = training.policy.at(node);
  std::vector<double> lowest = lowest_point(graph, function, point);
  if (level != graph.objectives.cost() || !training.policy.buys_violation()) return lowest;
  // The node's optimality cuts are in the money of the subproblem before.
  const Subproblem& subproblem = graph.subproblems[node.subproblem];
  const double price = training.policy.frontier_price * (graph.problem->cycle ? 1 : subproblem.discount) /
                       graph.price_divisor(subproblem.first_stage());
  const Level bought = graph.objectives.last_expected();
  BoundedPoint best = corners_along(function.pools[level], std::move(lowest), bought,
                                    price * (1 + tolerance::relative_rounding))
                          .back();
  if (best.bound == -infinity) best.point[bought] += training.policy.safeguards.artificial_bound;
  return std::move(best.point);
}

// Lines 16 and 17, once all outcomes are solved: makes the cuts, and adds them to the node's FFF and FCF.
void update_value_function(TrainingState& training, GraphNode node, const TrialPoint& point,
                           std::span<const Child> children, const ByOutcome& solved, BackwardResult& result) {
  const PolicyGraph& graph = training.graph;
  const int t = node.subproblem;
  ValueFunction& function = training.policy.at(node);
  std::vector<double> lowest;
  Level lowest_for = -1;
  for (NewCut& cut : aggregate_cuts(graph, node, point.state, children, training.policy.safeguards)) {
    if (!training.configuration.small_tree && cut.coordinate != Objectives::constraints)
      drop_noise(cut.affine, point.state);
    const Level level = level_of(graph, cut.coordinate);
    // New feasibility cuts raise the budgets, so those are recomputed before the next objective's cut is
    // tested.
    if (std::exchange(lowest_for, level) != level) lowest = point_to_test(training, node, point, level);
    CutPool& pool = function.pools[cut.coordinate];
    const double improvement = cut.affine.at(lowest) - pool.value(lowest);
    const bool improves = improvement > least_improvement(cut.affine, lowest);
    if (training.tracer)
      training.tracer->found(node, cut, improves ? std::optional(pool.size()) : std::nullopt, solved);
    if (!improves) continue;

    // It is stored as it will be read back from a file, to the last bit.
    pool.add(to_scaled(graph, t, level, to_saved(graph, t, level, cut.affine)), training.iteration);
    if (level == Objectives::constraints) {
      function.certificates.push_back(certificate_of(*solved[*cut.outcome], training.policy));
      assert(count(function.certificates) == pool.size());
    }
    if (node == PolicyGraph::root) continue;
    ++result.new_cuts[level];
    result.improvement[level] += improvement;
  }
}

// What the safeguards need to know of the solves at one trial point.
void note_safeguards(const PolicyGraph& graph, GraphNode node, const ByOutcome& solved,
                     BackwardResult& result) {
  const Subproblem& subproblem = graph.subproblems[node.subproblem];
  bool has_far_point = false;
  for (const auto& [outcome, probability] : subproblem.warm_start_orders[node.markov]) {
    const StageResult& child = *solved[outcome];
    if (child.status == StageResult::Status::failed) {
      result.incomplete = true;
      result.failures.note_solver_failure(subproblem, outcome);
    }
    if (child.status == StageResult::Status::infeasible && !child.minorant[Objectives::constraints])
      result.failures.dead_end = {subproblem.first_stage(), outcome, child.members};
    for (const auto& [level, budget, payment] : child.overspent)
      result.overspent[level][budget] += probability * payment;
    if (!child.artificially_bounded || child.status != StageResult::Status::solved) continue;
    result.artificially_bounded = true;
    result.failures.note_any_ray(child);
    if (!std::exchange(has_far_point, true) && subproblem.successor() != graph.terminal())
      result.far_points.push_back(child.next);
  }
}

// False unless all the outcomes of `distribution` were solved.
bool gather_children(std::span<const Realization> distribution, const ByOutcome& solved,
                     std::vector<Child>& children) {
  children.clear();
  for (const Realization& realization : distribution) {
    if (solved[realization.outcome] == nullptr) return false;
    children.push_back({realization, solved[realization.outcome]});
  }
  return true;
}

// The outcomes to solve at a point of `node`. If those of the other Markov nodes add few, all are solved, so
// that every node gets a cut. The factor is a round figure.
const std::vector<Realization>& outcomes_to_solve(const TrainingState& training, GraphNode node) {
  const Subproblem& subproblem = training.graph.subproblems[node.subproblem];
  if (!training.configuration.warm_start_order) return subproblem.distributions[node.markov];
  const std::vector<Realization>& own = subproblem.warm_start_orders[node.markov];
  const bool shares = !training.configuration.small_tree && subproblem.all_outcomes.size() <= 3 * own.size();
  return shares ? subproblem.all_outcomes : own;
}

// Updates each Markov node whose outcomes are all among those solved at `point`: its own, and any others. The
// root has cuts only at the initial state. `solved` is working space, which comes and goes with no result in
// it.
void cut_at(TrainingState& training, const TrialPoint& point, std::span<const Realization> outcomes,
            std::span<const StageResult> results, Purpose purpose, ByOutcome& solved,
            BackwardResult& result) {
  const int t = point.node.subproblem;
  const Subproblem& subproblem = training.graph.subproblems[t];
  std::vector<int> candidates;
  for (int k = 0; k < count(outcomes); ++k) {
    solved[outcomes[k].outcome] = &results[k];
    std::ranges::copy(subproblem.nodes_by_outcome[outcomes[k].outcome], std::back_inserter(candidates));
    if (training.tracer) training.tracer->solved_for_cut(point, outcomes[k], results[k], purpose);
  }
  note_safeguards(training.graph, point.node, solved, result);

  std::ranges::sort(candidates);
  std::vector<Child> children;
  for (const int markov : candidates) {
    if (GraphNode{t, markov} == PolicyGraph::root && point.node != PolicyGraph::root) continue;
    if (gather_children(subproblem.distributions[markov], solved, children))
      update_value_function(training, {t, markov}, point, children, solved, result);
  }
  for (const Realization& realization : outcomes) solved[realization.outcome] = nullptr;
}

}  // namespace

BackwardResult::BackwardResult(const Objectives& objectives)
    : new_cuts(objectives.size()), improvement(objectives.size()), overspent(zeros_by_budget(objectives)) {}

int BackwardResult::new_feasibility_cuts() const {
  return std::accumulate(new_cuts.begin(), new_cuts.end() - 1, 0);
}

bool BackwardResult::any_cut() const {
  return std::ranges::any_of(new_cuts, [](int cuts) { return cuts > 0; });
}

bool BackwardResult::any_overspending() const {
  return std::ranges::any_of(overspent, [](const auto& payments) { return std::ranges::max(payments) > 0; });
}

void add_cuts(TrainingState& training, std::vector<TrialPoint> points, BackwardResult& result,
              Purpose purpose) {
  std::set<TrialPoint> seen;
  std::erase_if(points, [&](const TrialPoint& point) {
    return !seen.insert(point).second || has_run_away(training.graph, point, tolerance::largest_trial_state);
  });
  if (points.empty()) return;

  std::vector<Task> tasks;
  for (const TrialPoint& point : points) {                                          // Line 14.
    for (const Realization& realization : outcomes_to_solve(training, point.node))  // Line 15.
      tasks.push_back({&point, realization.outcome, purpose});
  }
  // The solves of lines 16 and 17, in parallel: see `solve_objectives_in_order` in stage/stage_solver.cpp.
  std::span<const StageResult> results = training.solvers.solve(training.policy, tasks);
  ByOutcome solved(training.graph.subproblems[points.front().node.subproblem].edits.size());
  for (const TrialPoint& point : points) {
    const std::vector<Realization>& outcomes = outcomes_to_solve(training, point.node);
    cut_at(training, point, outcomes, results.first(outcomes.size()), purpose, solved, result);
    if (training.tilting && purpose == Purpose::cut)
      training.tilting->note(point.node.subproblem, outcomes, results.first(outcomes.size()));
    results = results.subspan(outcomes.size());
  }

  // The initial state is fixed, so an induced constraint that cuts it off proves the problem infeasible.
  const auto& proofs = training.policy.at(PolicyGraph::root).certificates;
  if (!proofs.empty()) result.failures.infeasibility = conflict_from(*proofs.front());
  if (purpose != Purpose::cut || training.graph.subproblems[points.front().node.subproblem].integers.empty())
    return;
  for (const Purpose dearer : training.integer_cuts) {
    if (!result.failures.infeasibility) add_cuts(training, points, result, dearer);
  }
}

}  // namespace pfsddp::engine
