// Runs the policy down the scenario tree, one layer at a time. It changes no cut.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "engine/sddp/failures.hpp"
#include "engine/sddp/statistics.hpp"
#include "engine/sddp/training_state.hpp"
#include "engine/sddp/turns.hpp"
#include "problem/scenario.hpp"

namespace pfsddp::engine {

// How one path chooses its outcomes: by drawing them, unless one of the last three fields says otherwise.
struct Path {
  std::uint64_t key = 0;  // See paths.hpp.
  Purpose purpose = Purpose::decide;
  double tilt = 0;  // The shift of its draws. See tilting.hpp.
  // Takes the outcome of this tier's largest violation wherever they differ. Sampling rarely finds the worst
  // path.
  std::optional<int> guided{};
  std::optional<std::uint64_t> stress{};  // It is the stress path of that number (paths.hpp).
  const Scenario* given = nullptr;
};

struct Rollout {
  Layers layers{};
  Turns turns{};
  // Every path reached the end. One stops short where it is infeasible, the solver fails, or time is up.
  bool complete = true;
  bool broke_constraints = false;
  bool exceeded_budget = false;  // Some node found more violation ahead than it had inherited.
  bool artificially_bounded = false;
  Failures failures{};
};

// What to do with the nodes of Purpose::report.
struct Recording {
  Statistics* statistics = nullptr;  // They are added to these.
  bool keep_records = false;         // See ScenarioNode::records.
  // If set, the solvers of an elastic graph, which decide where the constraints cannot hold.
  std::function<SolverPool&()> elastic_solvers{};
  int stages = std::numeric_limits<int>::max();  // Paths end after this many steps.
  Turns turns{};
  bool by_step = false;  // See Visit.
};

// Whether a solve found more violation ahead than the budget of the tier's worst path at its point, which is
// zero unless it is carried.
bool exceeds_budget(const TrainingState& training, int tier, const TrialPoint& point,
                    const StageResult& result);

// The steady stress paths, and then random ones of that seed. See paths.hpp.
std::vector<Path> stress_paths(int number, std::uint64_t seed, Purpose purpose);

// Only the start: the initial state, with all of `paths` at it.
Rollout begin_rollout(const TrainingState& training, Purpose purpose, int paths, Turns turns = {});

// The turn and the step (problem/cycle.hpp) in which the next layer begins.
int next_turn(const PolicyGraph& graph, const Rollout& rollout);
int next_step(const PolicyGraph& graph, const Rollout& rollout);

// Whether another layer is to be added. If time is up, or a state has grown too large while its turn still
// counts, the rollout is marked incomplete.
bool goes_on(const TrainingState& training, Rollout& rollout);

// The nodes to which `paths` lead from the last layer. Paths that agree so far share a node, and a decision.
std::vector<ScenarioNode> sampled_children(TrainingState& training, const Rollout& rollout,
                                           const std::vector<Path>& paths);

// Solves each of `nodes` by StageSolver::solve, and adds those with a decision as the next layer. Returns the
// points from which some node was infeasible. `tracer` may be null.
std::vector<TrialPoint> add_layer(TrainingState& training, std::vector<ScenarioNode> nodes, Rollout& rollout,
                                  const Tracer* tracer, const Recording& recording = {});

Rollout follow_paths(TrainingState& training, const std::vector<Path>& paths,
                     const Recording& recording = {});
Rollout follow_tree(TrainingState& training, Purpose purpose, const Recording& recording = {});

}  // namespace pfsddp::engine
