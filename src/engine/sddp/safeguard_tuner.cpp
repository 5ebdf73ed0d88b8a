#include "engine/sddp/safeguard_tuner.hpp"

namespace pfsddp::engine {

bool raise_prices(const Lessons& lessons, Safeguards& safeguards) {
  bool raised = false;
  for (const Level level : {expected_level, cost_level}) {
    for (const Level budget : {worst_level, expected_level}) {
      double& price = safeguards.price[level][budget];
      if (lessons.overspent[level][budget] <= lessons.lift[level] ||
          price >= safeguards.ceiling[level][budget])
        continue;
      price *= 4;
      raised = true;
    }
  }
  return raised;
}

bool narrow_margin(Safeguards& safeguards) {
  if (safeguards.margin == 0) return false;
  safeguards.margin = safeguards.margin > 100 * lp::tolerance ? safeguards.margin / 30 : 0;
  return true;
}

bool widen_box(Safeguards& safeguards) {
  constexpr double widest_box = 1e12;
  if (safeguards.box >= widest_box) return false;
  safeguards.box *= 10;
  return true;
}

}  // namespace pfsddp::engine
