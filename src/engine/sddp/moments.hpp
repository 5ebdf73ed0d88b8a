// A weighted mean and its spread, in one pass (West, 1979).
#pragma once

namespace pfsddp::engine {

struct Moments {
  double weight = 0;
  double mean = 0;
  double squares = 0;

  void add(double value, double value_weight);

  // Of the 95% interval, when the weights count paths. Infinite for fewer than two.
  [[nodiscard]] double half_width() const;
};

}  // namespace pfsddp::engine
