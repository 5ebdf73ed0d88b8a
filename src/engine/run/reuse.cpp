#include "engine/run/reuse.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/graph/cost_floor.hpp"
#include "engine/sddp/backward_pass.hpp"
#include "engine/sddp/paths.hpp"
#include "engine/sddp/safeguard_tuner.hpp"

namespace pfsddp {
namespace {

// The cuts of one stage rest on the later stages' limits, which held in the states that the earlier problem
// could reach. The changed one may reach more. If a limit falls by some amount, no earlier value falls by
// more.
void adapt_cost_limits(const engine::PolicyGraph& graph, ReusedPolicy& reused) {
  const double sign = std::copysign(1.0, graph.units.cost);
  const auto fall_of_limit = [&](int t) {
    const std::optional<double>& old = reused.policy.futures[t].cost_limit;
    return old ? sign * (*old - graph.subproblems[t].cost_floor * graph.units.cost) : 0;
  };
  double fall = 0;  // Of the next value function, in the money of its cuts.
  if (graph.problem->cycle) {
    const engine::GraphNode again = graph.subproblems.back().successors.front();
    for (int t = count(graph.subproblems) - 1; t >= again.subproblem; --t)
      fall = std::max(fall * graph.subproblems[t].discount, fall_of_limit(t));
    fall *= graph.return_factor(again);
  }
  for (int t = count(graph.subproblems) - 1; t >= 0; --t) {
    SavedValueFunction& future = reused.policy.futures[t];
    fall *= graph.subproblems[t].discount;
    for (int markov = 0; markov < count(future.nodes); ++markov) {
      NodeCuts& node = future.nodes[markov];
      if (!std::isfinite(fall)) node.cost.clear();
      for (SavedCut& cut : node.cost) cut.intercept -= sign * fall * graph.return_factor({t, markov});
    }
    if (!std::isfinite(fall)) reused.first_kept = std::max(reused.first_kept, t + 1);
    const double limit = graph.subproblems[t].cost_floor * graph.units.cost;
    fall = std::max(fall, fall_of_limit(t));
    future.cost_limit = std::isfinite(limit) ? std::optional(limit + 0) : std::nullopt;
  }
}

// Gives each block the cuts of the old one that had the same rows.
void adapt_blocks(const engine::PolicyGraph& graph, ReusedPolicy& reused) {
  const auto fingerprints = block_fingerprints(*graph.problem, graph.block_map);
  reused.policy.blocks = graph.blocks;
  for (int t = 0; t < count(graph.subproblems); ++t) {
    SavedValueFunction& future = reused.policy.futures[t];
    const std::vector<std::string> old = std::exchange(future.block_fingerprints, fingerprints[future.stage]);
    for (NodeCuts& node : future.nodes) {
      auto cuts = std::exchange(node.blocks, std::vector<std::vector<SavedCut>>(graph.blocks));
      for (int block = 0; block < graph.blocks; ++block) {
        const auto place = std::ranges::find(old, future.block_fingerprints[block]) - old.begin();
        if (place < std::min(count(old), count(cuts))) node.blocks[block] = std::exchange(cuts[place], {});
      }
      if (!std::ranges::all_of(cuts, &std::vector<SavedCut>::empty))
        reused.first_kept = std::max(reused.first_kept, t + 1);
    }
  }
}

}  // namespace

void adapt_cuts(const Problem& problem, ReusedPolicy& reused) {
  const engine::PolicyGraph graph = make_graph(problem, engine::configure(problem, {}, &reused.policy).graph);
  adapt_cost_limits(graph, reused);
  adapt_blocks(graph, reused);
}

void extend_reach(const Problem& problem, SavedPolicy& policy, std::span<const StateRange> ranges) {
  engine::PolicyGraph graph = make_graph(problem, engine::configure(problem, {}, &policy).graph);
  derive_cost_floors(graph, ranges);
  ReusedPolicy whole{std::move(policy)};
  adapt_cost_limits(graph, whole);
  policy = std::move(whole.policy);
}

void rebuild_early_cuts(const Problem& problem, ReusedPolicy& reused, const Settings& settings,
                        const std::function<bool()>& interrupted) {
  using namespace engine;
  // Round figures. One idle pass is not enough, since the root's new cuts do not count in it.
  constexpr int most_passes = 60;
  constexpr int idle_passes_to_end = 2;
  constexpr int paths_per_pass = 4;

  TrainingState training(problem, {.threads = settings.threads}, &reused.policy);
  training.stop_by(Stopwatch({}, interrupted));
  const Failures failures;
  SafeguardTuner safeguards(training, 0, failures, {});
  // The decisions before the last stage without cuts give all the trial points.
  const Recording early{.stages = reused.policy.futures[reused.first_kept - 1].stage};
  const auto follow = [&](Purpose purpose) {
    if (training.configuration.small_tree) return follow_tree(training, purpose, early);
    std::vector<Path> paths(paths_per_pass, {.purpose = purpose});
    for (Path& path : paths) path.key = path_key(0, Use::training, training.paths_drawn++);
    return follow_paths(training, paths, early);
  };

  Sample sample;
  for (int idle = 0;
       idle < idle_passes_to_end && training.iteration < most_passes && !training.must_stop();) {
    ++training.iteration;
    ForwardResult forward{
        TrialPoints(training.graph.subproblems.size()), {}, BackwardResult(training.graph.objectives)};
    add_trial_points(follow(Purpose::decide).layers, forward.trial_points);
    if (sample.explores) add_trial_points(follow(Purpose::explore).layers, forward.trial_points);
    const BackwardResult backward = backward_pass(training, forward);
    if (backward.failures.infeasibility) break;
    idle = safeguards.update(sample, backward).changed ? 0 : idle + 1;
    sample.explores = backward.any_overspending();
  }
  reused.policy = training.save();
}

}  // namespace pfsddp
