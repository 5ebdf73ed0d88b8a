// The test |Z_up - Z_low| <= epsilon in line 22 of Algorithm 1, for the violation and then for the cost.
#pragma once

#include <optional>

#include "engine/sddp/add_cuts.hpp"
#include "engine/sddp/bound_history.hpp"

namespace pfsddp::engine {

struct Convergence {
  Lack lacks = Lack::cost;  // Lack::nothing if the gap is closed.
  // These mean what they do in Result.
  std::vector<TierBound> tiers{};
  std::optional<double> cost_bound{}, gap{}, proven_gap{}, violation_gap{}, paths_needed{};
  std::optional<Budgets> budgets{};  // Those at which the cost bound was taken, if not the least.
};

// It goes by the evaluation's `estimate`, if that has one.
Convergence test_convergence(const TrainingState& training, const Evaluation& evaluation, double gap);

void state_convergence(const Convergence& convergence, Result& result);

// The first half of line 22: the pass added no feasibility cut that could change the answer.
bool is_feasibility_stable(const TrainingState& training, const BackwardResult& backward);

// Whether the stress pass just made found nothing that calls for more training before a test.
bool stress_pass_settled(const TrainingState& training, const BoundHistory& history,
                         const BackwardResult& backward, double gap);

}  // namespace pfsddp::engine
