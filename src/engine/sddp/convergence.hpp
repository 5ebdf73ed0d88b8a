// Whether an evaluation proves that the policy is good enough.
#pragma once

#include <optional>

#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {

struct Verdict {
  bool violation_settled = false;
  std::optional<double> cost_bound{};
  std::optional<double> gap{};
  bool proven = false;  // The violation has settled, and the gap is within the one asked for.
  // A sample that proves nothing only because its interval is too wide: the size that should do.
  std::optional<double> paths_needed{};
};

Verdict judge(const Workspace& workspace, const Evaluation& evaluation, double gap);

inline void state_verdict(const Verdict& verdict, Result& result) {
  result.violation_settled = verdict.violation_settled;
  result.cost_bound = verdict.cost_bound;
  result.gap = verdict.gap;
}

}  // namespace pfsddp::engine
