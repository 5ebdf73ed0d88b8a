// Lines 14 to 19 of Algorithm 1: cuts at the trial points of one subproblem. Training adds no cut elsewhere.
#pragma once

#include <vector>

#include "engine/sddp/failures.hpp"
#include "engine/sddp/training_state.hpp"

namespace pfsddp::engine {

// What adding cuts has done and found.
struct BackwardResult {
  explicit BackwardResult(const Objectives& objectives);

  // The root's cuts change no decision, so these two leave them out.
  PerObjective<int> new_cuts;
  PerObjective<double> improvement;  // How far they raised the functions at their own trial points.

  ByBudget overspent;  // What the solves paid for it, in expectation.
  bool artificially_bounded = false;
  // Where the artificial bounds led. Cuts there are what can bound those LPs.
  std::vector<TrialPoint> far_points{};
  bool incomplete = false;  // Some solve failed, so a cut or a trial point is lacking.
  Failures failures{};

  [[nodiscard]] int new_feasibility_cuts() const;  // Induced constraints count too.
  [[nodiscard]] bool any_cut() const;
  [[nodiscard]] bool any_overspending() const;
};

// Solves the points' subproblem at each point, for every outcome that can follow it. Then aggregates the
// outcomes into cuts, and keeps those that raise a function at their point. Any other Markov node whose
// outcomes are all among those solved gets its cuts too. Adds what happened to `result`. A subproblem with
// integers is solved again for each dearer kind of cut that is in use.
void add_cuts(TrainingState& training, std::vector<TrialPoint> points, BackwardResult& result,
              Purpose purpose = Purpose::cut);

}  // namespace pfsddp::engine
