#include "engine/passes/backward.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/passes/combine.hpp"
#include "engine/passes/tracer.hpp"
#include "engine/stage/saving.hpp"

namespace pfsddp::engine {
namespace {

// A smaller lift is below what the LPs can see, or is rounding in the cut's terms.
double least_lift(const Affine& cut, std::span<const double> point) {
  double size = std::abs(cut.intercept);
  for (int k = 0; k < count(point); ++k) size += std::abs(cut.slope[k] * point[k]);
  return 4 * lp::tolerance + 1e-11 * std::abs(cut.at(point)) + 1e-14 * size;
}

std::shared_ptr<const Reason> reason_for(const StageResult& child, const CutPool& childs_pool) {
  auto reason = std::make_shared<Reason>(child.culprits);
  for (const int cut : child.binding_laws) reason->because.push_back(childs_pool.reasons[cut]);
  return reason;
}

void keep_lifting_cuts(Workspace& workspace, int t, int node, std::span<const Child> children,
                       const Position& position, Lessons& lessons) {
  const Chain& chain = workspace.chain;
  CutPool& pool = workspace.policy.pools[t][node];
  std::vector<double> point;
  Level point_level = law_level;
  for (const NewCut& cut : combine(chain, t, position.state, children, workspace.policy.safeguards)) {
    const Level level = level_of(cut.future);
    // A level's cuts are judged where those of the levels before, just added, have put their futures.
    if (point.empty() || level != point_level) point = lowest_point(chain, pool, position);
    point_level = level;
    CutFamily& family = pool.families[cut.future];
    const double lift = cut.affine.at(point) - family.height(point);
    const bool lifts = lift > least_lift(cut.affine, point);
    if (workspace.tracer != nullptr)
      workspace.tracer->found(t, node, cut, lifts ? std::optional(family.size()) : std::nullopt, children);
    if (!lifts) continue;
    // Stored as it will be read back from a file, to the last bit.
    family.add(to_scaled(chain, t, level, to_saved(chain, t, level, cut.affine)), workspace.iteration);
    if (level == law_level) {
      pool.reasons.push_back(reason_for(*cut.source, workspace.policy.pools[t + 1][cut.source->next.node]));
    }
    ++lessons.new_cuts[level];
    lessons.lift[level] += lift;
  }
}

void note_troubles(Workspace& workspace, int t, std::span<const Branch> lottery,
                   std::span<const StageResult> results, Lessons& lessons) {
  bool followed = false;
  for (int k = 0; k < count(lottery); ++k) {
    const StageResult& result = results[k];
    if (result.status == StageResult::Status::failed) {
      lessons.failed = true;
      workspace.note_failure(t, lottery[k].outcome);
    }
    for (int level = 0; level < level_count; ++level) {
      for (int budget = 0; budget < level_count; ++budget) {
        lessons.overspent[level][budget] += lottery[k].probability * result.overspent[level][budget];
      }
    }
    if (!result.boxed || result.status != StageResult::Status::solved) continue;
    lessons.boxed = true;
    workspace.note_endless_gain(result);
    if (!followed && t + 1 < count(workspace.chain.subproblems))
      lessons.far_trials.emplace_back(t + 1, result.next);
    followed = true;
  }
}

}  // namespace

std::vector<double> lowest_point(const Chain& chain, const CutPool& pool, const Position& position) {
  std::vector<double> point(first_state_coordinate(chain));
  point.insert(point.end(), position.state.begin(), position.state.end());
  point[worst_level] = std::max(position.budget, pool.families[worst_level].height(point));
  double by_block = 0;
  for (int block = 0; block < chain.blocks; ++block)
    by_block += pool.families[block_coordinate(block)].height(point);
  point[expected_level] = std::max(by_block, pool.families[expected_level].height(point));
  return point;
}

void learn_at(Workspace& workspace, int t, std::vector<Position> positions, Lessons& lessons) {
  std::set<Position> seen;
  std::erase_if(positions, [&](const Position& position) { return !seen.insert(position).second; });
  const Subproblem& subproblem = workspace.chain.subproblems[t];
  const std::vector<std::vector<Branch>>& lotteries =
      workspace.by_tours ? subproblem.tours : subproblem.branches;
  if (positions.empty()) return;
  std::vector<Task> tasks;
  for (const Position& position : positions) {
    for (const Branch& branch : lotteries[position.node]) tasks.push_back({&position, branch.outcome});
  }
  std::span<const StageResult> rest = workspace.lanes.solve(workspace.policy, t, tasks);

  std::vector<const StageResult*> by_outcome;
  std::vector<Child> children;
  for (const Position& position : positions) {
    const std::vector<Branch>& lottery = lotteries[position.node];
    note_troubles(workspace, t, lottery, rest, lessons);
    by_outcome.assign(subproblem.edits.size(), nullptr);
    for (int k = 0; k < count(lottery); ++k) by_outcome[lottery[k].outcome] = &rest[k];
    for (int k = 0; workspace.tracer != nullptr && k < count(lottery); ++k)
      workspace.tracer->solved_for_cut(t, position, lottery[k], rest[k]);
    rest = rest.subspan(lottery.size());

    for (int node = 0; node < count(subproblem.branches); ++node) {
      children.clear();
      for (const Branch& branch : subproblem.branches[node]) {
        if (by_outcome[branch.outcome] == nullptr) break;
        children.push_back({branch.probability, by_outcome[branch.outcome]});
      }
      if (children.size() < subproblem.branches[node].size()) continue;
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
