#include "engine/sddp/forward_pass.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "engine/sddp/paths.hpp"
#include "engine/sddp/tracer.hpp"
#include "engine/sddp/trajectories.hpp"

namespace pfsddp::engine {
namespace {

// Among the outcomes of largest violation, `drawn` if it is one.
int most_violating(Workspace& workspace, int t, const TrialPoint& position, int drawn) {
  const std::vector<Realization>& distribution =
      workspace.graph.subproblems[t].warm_start_orders[position.node];
  if (distribution.size() == 1) return drawn;
  std::vector<Task> tasks;
  tasks.reserve(distribution.size());
  for (const Realization& realization : distribution)
    tasks.push_back({&position, realization.outcome, Purpose::probe});
  const std::span<const StageResult> results = workspace.lanes.solve(workspace.policy, t, tasks);
  const auto urgency = [&](int k) {
    if (results[k].status == StageResult::Status::infeasible) return infinity;
    return results[k].value[workspace.policy.levels.front()] +
           (tasks[k].outcome == drawn ? 100 * lp::tolerance : 0);
  };
  int chosen = 0;
  for (int k = 1; k < count(tasks); ++k) {
    if (urgency(k) > urgency(chosen)) chosen = k;
  }
  return tasks[chosen].outcome;
}

int outcome_of(const Path& path, const Subproblem& subproblem, int node) {
  const int stage = subproblem.parts.front().stage;
  if (path.given != nullptr) return path.given->outcomes[stage];
  return path.stress ? stress(*path.stress, stage, subproblem.warm_start_orders[node])
                     : draw(path.key, stage, subproblem.distributions[node]);
}

// Paths that agree so far share a visit, and so a decision.
std::vector<ScenarioNode> sampled_children(Workspace& workspace, int t,
                                           const std::vector<ScenarioNode>& parents,
                                           const std::vector<Path>& paths) {
  const Subproblem& subproblem = workspace.graph.subproblems[t];
  std::vector<ScenarioNode> children;
  for (int parent = 0; parent < count(parents); ++parent) {
    const TrialPoint& position = parents[parent].next;
    std::map<std::pair<Purpose, int>, std::vector<int>> groups;
    for (const int k : parents[parent].paths) {
      int outcome = outcome_of(paths[k], subproblem, position.node);
      if (paths[k].guided) outcome = most_violating(workspace, t, position, outcome);
      groups[{paths[k].purpose, outcome}].push_back(k);
    }
    for (auto& [key, members] : groups) {
      const double weight = count(members);
      children.push_back({parent, key.second, weight, std::move(members), key.first});
    }
  }
  return children;
}

Walk start_walk(const TrialPoint& start, Purpose purpose, int paths) {
  ScenarioNode root{.paths = std::vector<int>(paths), .purpose = purpose, .next = start};
  std::iota(root.paths.begin(), root.paths.end(), 0);
  return {{{std::move(root)}}};
}

// Solves the visits `chosen` on these lanes, into their places in `results`.
void decide(Workspace& workspace, SolverPool& lanes, const Layers& layers, std::vector<ScenarioNode>& visits,
            const std::vector<int>& chosen, std::vector<StageResult>& results, Statistics* statistics) {
  const int t = count(layers) - 1;
  std::vector<Task> tasks;
  tasks.reserve(chosen.size());
  for (const int k : chosen)
    tasks.push_back({&layers[t][visits[k].parent].next, visits[k].outcome, visits[k].purpose});

  std::vector<std::optional<Accumulator>> tallies(lanes.size());
  lanes.solve(workspace.policy, t, tasks, [&](int lane, int task, StageResult& result) {
    ScenarioNode& visit = visits[chosen[task]];
    const std::vector<double> primal = std::exchange(result.primal, {});
    if (!primal.empty() && visit.purpose == Purpose::report) {
      if (!tallies[lane])
        tallies[lane].emplace(lanes.graph(), t, workspace.keep_records, &workspace.tree_duals);
      visit.tree_node = layers[t][visit.parent].tree_node;
      tallies[lane]->add(primal, std::exchange(result.dual, {}), visit);
    } else if (!primal.empty()) {
      visit.violations = violations_in(lanes.graph().subproblems[t], primal);
      visit.inner_states = inner_states_in(lanes.graph(), lanes.graph().subproblems[t], primal);
    }
    results[chosen[task]] = std::move(result);
  });
  for (const std::optional<Accumulator>& accumulator : tallies) {
    if (accumulator && statistics != nullptr) accumulator->add_to(*statistics);
  }
}

// Solves `visits`, and makes a layer of those that have a decision. Returns the parents' positions at which
// a law could not be met.
std::vector<TrialPoint> advance(Workspace& workspace, std::vector<ScenarioNode> visits, Walk& walk,
                                Statistics* statistics, const Tracer* tracer) {
  const int t = count(walk.layers) - 1;
  std::vector<StageResult> results(visits.size());
  std::vector<int> open(visits.size());
  std::iota(open.begin(), open.end(), 0);
  decide(workspace, workspace.lanes, walk.layers, visits, open, results, statistics);
  std::erase_if(open, [&](int k) { return results[k].status == StageResult::Status::solved; });
  if (workspace.lenient_lanes && !open.empty()) {
    decide(workspace, workspace.lenient_lanes(), walk.layers, visits, open, results, statistics);
  }

  std::vector<ScenarioNode> layer;
  std::vector<TrialPoint> lawless;
  for (int k = 0; k < count(visits); ++k) {
    if (tracer != nullptr)
      tracer->decided(t, walk.layers[t][visits[k].parent].next.state, results[k], visits[k]);
    if (results[k].status == StageResult::Status::solved) {
      workspace.note_endless_gain(results[k]);
      const double ahead = std::max(results[k].value[worst_level], results[k].value[expected_level]);
      const double inherited = walk.layers[t][visits[k].parent].next.budget;
      walk.exceeded_budget = walk.exceeded_budget || ahead > inherited + 100 * lp::tolerance;
      walk.artificially_bounded = walk.artificially_bounded || results[k].artificially_bounded;
      visits[k].next = std::move(results[k].next);
      layer.push_back(std::move(visits[k]));
    } else if (results[k].status == StageResult::Status::infeasible) {
      lawless.push_back(walk.layers[t][visits[k].parent].next);
    } else {
      walk.complete = false;
      workspace.note_failure(t, visits[k].outcome);
    }
  }
  walk.layers.push_back(std::move(layer));
  return lawless;
}

bool may_go_on(Workspace& workspace, Walk& walk) {
  if (walk.layers.size() > workspace.graph.subproblems.size()) return false;
  if (!workspace.must_stop()) return true;
  walk.complete = false;
  return false;
}

template <class Children>
Walk follow(Workspace& workspace, Walk walk, Statistics& statistics, const Tracer* tracer,
            const Children& children) {
  while (may_go_on(workspace, walk)) {
    if (!advance(workspace, children(count(walk.layers) - 1, walk.layers.back()), walk, &statistics, tracer)
             .empty()) {
      walk.complete = false;
      walk.broke_constraints = true;
    }
  }
  if (tracer != nullptr && walk.complete) tracer->walked(walk.layers);
  return walk;
}

}  // namespace

Walk train_on_paths(Workspace& workspace, const TrialPoint& start, const std::vector<Path>& paths,
                    Lessons& lessons) {
  const Tracer* tracer = workspace.tracer;
  if (tracer != nullptr) tracer->tell(trace::Pass::forward);
  Walk walk = start_walk(start, Purpose::decide, count(paths));
  while (may_go_on(workspace, walk)) {
    const int t = count(walk.layers) - 1;
    std::vector<TrialPoint> lawless =
        advance(workspace, sampled_children(workspace, t, walk.layers[t], paths), walk, nullptr, tracer);
    if (lawless.empty()) continue;
    const int known = lessons.new_cuts[law_level];
    learn_at(workspace, t, std::move(lawless), lessons);
    if (t == 0 || lessons.new_cuts[law_level] == known) {
      // The model is infeasible; or the parent would only repeat itself, which is a numerical failure.
      workspace.note_failure(t, -1);
      walk.complete = false;
      break;
    }
    walk.layers.resize(t);
  }
  if (tracer != nullptr && walk.complete) tracer->walked(walk.layers);
  return walk;
}

Walk follow_paths(Workspace& workspace, const TrialPoint& start, const std::vector<Path>& paths,
                  Statistics& statistics) {
  return follow(workspace, start_walk(start, Purpose::decide, count(paths)), statistics, nullptr,
                [&](int t, const std::vector<ScenarioNode>& parents) {
                  return sampled_children(workspace, t, parents, paths);
                });
}

Walk follow_tree(Workspace& workspace, const TrialPoint& start, Purpose purpose, Statistics& statistics) {
  if (workspace.tracer != nullptr)
    workspace.tracer->tell(purpose == Purpose::explore ? trace::Pass::exploring : trace::Pass::evaluation);
  return follow(workspace, start_walk(start, purpose, 0), statistics, workspace.tracer,
                [&](int t, const std::vector<ScenarioNode>& parents) {
                  return all_children(workspace.graph.subproblems[t], parents);
                });
}

void add_trials(const Walk& walk, Trials& trials) {
  for (int t = 1; t < std::min(count(trials), count(walk.layers)); ++t) {
    for (const ScenarioNode& visit : walk.layers[t]) trials[t].push_back(visit.next);
  }
}

}  // namespace pfsddp::engine
