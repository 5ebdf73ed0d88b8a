// Whether the bounds are still moving.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "base/index.hpp"

namespace pfsddp::engine {

class Progress {
 public:
  struct Bounds {
    std::optional<double> cost{};
    double worst = 0;
    double expected = 0;
  };

  void record(const Bounds& bounds) { history_.push_back(bounds); }

  // Whether, over the last `share` of the iterations and at least `fewest`, each bound has changed by no more
  // than `change` of itself.
  [[nodiscard]] bool is_flat(double share, int fewest, double change) const {
    const int window = std::max(fewest, static_cast<int>(share * count(history_)));
    if (window >= count(history_)) return false;
    const Bounds& then = history_[count(history_) - 1 - window];
    const Bounds& now = history_.back();
    const auto close = [&](double a, double b) { return std::abs(a - b) <= change * std::abs(b); };
    return then.cost.has_value() == now.cost.has_value() &&
           close(then.cost.value_or(0), now.cost.value_or(0)) && close(then.worst, now.worst) &&
           close(then.expected, now.expected);
  }

 private:
  std::vector<Bounds> history_;
};

}  // namespace pfsddp::engine
