// The forward pass: runs the policy down the tree, a subproblem at a time.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/sddp/backward_pass.hpp"
#include "engine/sddp/scenario_tree.hpp"
#include "engine/sddp/statistics.hpp"
#include "problem/scenario.hpp"

namespace pfsddp::engine {

struct Path {
  std::uint64_t key = 0;  // See sampling.hpp.
  Purpose purpose = Purpose::decide;
  // Takes the outcome of largest violation wherever they differ. Sampling rarely finds the worst path.
  bool guided = false;
  std::optional<std::uint64_t> stress{};  // Is this one of the stress paths (sampling.hpp).
  const Scenario* given = nullptr;        // Takes these outcomes, and draws none.
};

struct Walk {
  Layers layers{};
  // Every path reached the end. One stops short where it breaks a law, the solver fails, or time is up.
  bool complete = true;
  bool broke_constraints = false;
  bool exceeded_budget = false;       // Some visit found more violation ahead than it had inherited.
  bool artificially_bounded = false;  // See Safeguards::box.
};

// Where a path breaks a law, the parent gets a cut and decides again.
Walk train_on_paths(Workspace& workspace, const TrialPoint& start, const std::vector<Path>& paths,
                    Lessons& lessons);

// These two change no cut. They add to `statistics` the visits of Purpose::report.
Walk follow_paths(Workspace& workspace, const TrialPoint& start, const std::vector<Path>& paths,
                  Statistics& statistics);
Walk follow_tree(Workspace& workspace, const TrialPoint& start, Purpose purpose, Statistics& statistics);

void add_trials(const Walk& walk, Trials& trials);

}  // namespace pfsddp::engine
