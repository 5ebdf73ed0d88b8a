#include "engine/sddp/backward_pass.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/policy/aggregation.hpp"
#include "engine/policy/saving.hpp"
#include "engine/sddp/tracer.hpp"

namespace pfsddp::engine {
namespace {

// A smaller lift is below what the LPs can see, or is rounding in the cut's terms.
double least_lift(const Affine& cut, std::span<const double> point) {
  double size = std::abs(cut.intercept);
  for (int k = 0; k < count(point); ++k) size += std::abs(cut.slope[k] * point[k]);
  return 4 * lp::tolerance + 1e-11 * std::abs(cut.at(point)) + 1e-14 * size;
}

std::shared_ptr<const Certificate> reason_for(const StageResult& child, const CutPool& childs_pool) {
  auto reason = std::make_shared<Certificate>(child.members);
  for (const int cut : child.binding_laws) reason->because.push_back(childs_pool.reasons[cut]);
  return reason;
}

void keep_lifting_cuts(Workspace& workspace, int t, int node, std::span<const Child> children,
                       const TrialPoint& position, Lessons& lessons) {
  const PolicyGraph& graph = workspace.graph;
  CutPool& pool = workspace.policy.pools[t][node];
  std::vector<double> point;
  Level point_level = law_level;
  for (const NewCut& cut : combine(graph, t, position.state, children, workspace.policy.safeguards)) {
    const Level level = level_of(cut.future);
    // A level's cuts are judged where those of the levels before, just added, have put their futures.
    if (point.empty() || level != point_level) point = lowest_point(graph, pool, position);
    point_level = level;
    CutFamily& family = pool.families[cut.future];
    const double lift = cut.affine.at(point) - family.height(point);
    const bool lifts = lift > least_lift(cut.affine, point);
    if (workspace.tracer != nullptr)
      workspace.tracer->found(t, node, cut, lifts ? std::optional(family.size()) : std::nullopt, children);
    if (!lifts) continue;
    // Stored as it will be read back from a file, to the last bit.
    family.add(to_scaled(graph, t, level, to_saved(graph, t, level, cut.affine)), workspace.iteration);
    if (level == law_level) {
      pool.reasons.push_back(reason_for(*cut.source, workspace.policy.pools[t + 1][cut.source->next.node]));
    }
    ++lessons.new_cuts[level];
    lessons.lift[level] += lift;
  }
}

void note_troubles(Workspace& workspace, int t, std::span<const Realization> distribution,
                   std::span<const StageResult> results, Lessons& lessons) {
  bool followed = false;
  for (int k = 0; k < count(distribution); ++k) {
    const StageResult& result = results[k];
    if (result.status == StageResult::Status::failed) {
      lessons.failed = true;
      workspace.note_failure(t, distribution[k].outcome);
    }
    for (int level = 0; level < level_count; ++level) {
      for (int budget = 0; budget < level_count; ++budget) {
        lessons.overspent[level][budget] += distribution[k].probability * result.overspent[level][budget];
      }
    }
    if (!result.artificially_bounded || result.status != StageResult::Status::solved) continue;
    lessons.artificially_bounded = true;
    workspace.note_endless_gain(result);
    if (!followed && t + 1 < count(workspace.graph.subproblems))
      lessons.far_trials.emplace_back(t + 1, result.next);
    followed = true;
  }
}

}  // namespace

std::vector<double> lowest_point(const PolicyGraph& graph, const CutPool& pool, const TrialPoint& position) {
  std::vector<double> point(first_state_coordinate(graph));
  point.insert(point.end(), position.state.begin(), position.state.end());
  point[worst_level] = std::max(position.budget, pool.families[worst_level].height(point));
  double by_block = 0;
  for (int block = 0; block < graph.blocks; ++block)
    by_block += pool.families[block_coordinate(block)].height(point);
  point[expected_level] = std::max(by_block, pool.families[expected_level].height(point));
  return point;
}

void learn_at(Workspace& workspace, int t, std::vector<TrialPoint> positions, Lessons& lessons) {
  std::set<TrialPoint> seen;
  std::erase_if(positions, [&](const TrialPoint& position) { return !seen.insert(position).second; });
  const Subproblem& subproblem = workspace.graph.subproblems[t];
  const std::vector<std::vector<Realization>>& distributions =
      workspace.by_tours ? subproblem.warm_start_orders : subproblem.distributions;
  if (positions.empty()) return;
  std::vector<Task> tasks;
  for (const TrialPoint& position : positions) {
    for (const Realization& realization : distributions[position.node])
      tasks.push_back({&position, realization.outcome});
  }
  std::span<const StageResult> rest = workspace.lanes.solve(workspace.policy, t, tasks);

  std::vector<const StageResult*> by_outcome;
  std::vector<Child> children;
  for (const TrialPoint& position : positions) {
    const std::vector<Realization>& distribution = distributions[position.node];
    note_troubles(workspace, t, distribution, rest, lessons);
    by_outcome.assign(subproblem.edits.size(), nullptr);
    for (int k = 0; k < count(distribution); ++k) by_outcome[distribution[k].outcome] = &rest[k];
    for (int k = 0; workspace.tracer != nullptr && k < count(distribution); ++k)
      workspace.tracer->solved_for_cut(t, position, distribution[k], rest[k]);
    rest = rest.subspan(distribution.size());

    for (int node = 0; node < count(subproblem.distributions); ++node) {
      children.clear();
      for (const Realization& realization : subproblem.distributions[node]) {
        if (by_outcome[realization.outcome] == nullptr) break;
        children.push_back({realization.probability, by_outcome[realization.outcome]});
      }
      if (children.size() < subproblem.distributions[node].size()) continue;
      keep_lifting_cuts(workspace, t, node, children, position, lessons);
    }
  }
  const CutPool& root = workspace.policy.pools[0][0];
  if (!root.reasons.empty()) workspace.infeasibility = conflict_from(*root.reasons.front());
}

void backward_pass(Workspace& workspace, Trials trials, Lessons& lessons) {
  if (workspace.tracer != nullptr) workspace.tracer->tell(trace::Pass::backward);
  for (int t = count(trials) - 1; t > 0 && !workspace.must_stop(); --t) {
    learn_at(workspace, t, std::move(trials[t]), lessons);
  }
}

}  // namespace pfsddp::engine
