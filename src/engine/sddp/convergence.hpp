// The test |Z_up - Z_low| <= epsilon in line 22 of Algorithm 1, for the violation and then for the cost.
#pragma once

#include <optional>

#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {

struct Convergence {
  bool violation_settled = false;  // The policy's violation has met its bounds.
  std::optional<double> cost_bound{};
  std::optional<double> gap{};
  bool gap_closed = false;  // The violation has met its bounds, and the cost is within the gap asked for.
  // For a sample that proves nothing only because its interval is too wide: the size that should do.
  std::optional<double> paths_needed{};
};

Convergence test_convergence(const TrainingState& training, const Evaluation& evaluation, double gap);

inline void state_convergence(const Convergence& convergence, Result& result) {
  result.violation_settled = convergence.violation_settled;
  result.cost_bound = convergence.cost_bound;
  result.gap = convergence.gap;
}

}  // namespace pfsddp::engine
