// Whether training is still getting anywhere.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/sddp/bounds.hpp"

namespace pfsddp::engine {

class BoundHistory {
 public:
  // `changed` says whether the iteration added a cut or adjusted a safeguard.
  void record(const LowerBounds& bounds, bool changed) {
    history_.push_back(bounds);
    idle_iterations_ = changed ? 0 : idle_iterations_ + 1;
  }

  // How many of the latest iterations changed nothing.
  [[nodiscard]] int idle_iterations() const { return idle_iterations_; }

  // Whether, over the last `share` of the iterations and at least `fewest`, each bound has changed by no more
  // than `change` of itself.
  [[nodiscard]] bool is_flat(double share, int fewest, double change) const {
    const int window = std::max(fewest, static_cast<int>(share * count(history_)));
    if (window >= count(history_)) return false;
    const LowerBounds& then = history_[count(history_) - 1 - window];
    const LowerBounds& now = history_.back();
    const auto close = [&](double a, double b) { return std::abs(a - b) <= change * std::abs(b); };
    return then.cost.has_value() == now.cost.has_value() &&
           close(then.cost.value_or(0), now.cost.value_or(0)) &&
           std::ranges::equal(then.violation, now.violation, close);
  }

 private:
  std::vector<LowerBounds> history_;
  int idle_iterations_ = 0;
};

}  // namespace pfsddp::engine
