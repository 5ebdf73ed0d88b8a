// A saved policy's decision at one stage, one state and one outcome.
#pragma once

#include <memory>
#include <vector>

#include "engine/types/decision.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp {

// Safe to call from several threads. Each call starts from new LPs, so no answer depends on an earlier one.
class Decider {
 public:
  // Both must outlive it, and the policy must fit the problem (see `misfit`).
  Decider(const Problem& problem, const SavedPolicy& policy);

  // What each tier's worst path may violate, from the initial state on.
  [[nodiscard]] std::vector<double> first_budgets() const;

  // Where no decision meets the constraints, gives the one that violates them least, as a simulation does.
  // Among joined stages, it plans those that remain, and gives the first step of that plan.
  // A tier past the end of `budgets` has none to spare.
  [[nodiscard]] StageDecision decide(int stage, const std::vector<double>& state, std::vector<double> budgets,
                                     int outcome) const;

 private:
  class Planner;

  std::shared_ptr<const Planner> planner_;
};

}  // namespace pfsddp
