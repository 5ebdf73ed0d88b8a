// Solves one subproblem at a trial point and an outcome: lines 7 and 8 of Algorithm 1, and the solves of
// lines 16 and 17.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Keeps the LPs of one subproblem loaded from call to call.
class StageSolver {
 public:
  // All three must outlive it.
  StageSolver(const PolicyGraph& graph, const Subproblem& subproblem, const StageOptions& options);

  StageResult solve(const Policy& policy, const TrialPoint& point, int outcome, Purpose purpose);

  // Drops the LPs, so that what follows does not depend on what came before.
  void forget();

 private:
  const PolicyGraph& graph_;
  const Subproblem& subproblem_;
  const StageOptions& options_;
  StageLps lps_;
  // By objective: whether the last solve found no violation, so that the next may well find none either.
  std::vector<bool> was_met_;
};

}  // namespace pfsddp::engine
