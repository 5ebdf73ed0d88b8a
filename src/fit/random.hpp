// Random numbers that are the same with every standard library.
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

#include "base/index.hpp"
#include "base/split_mix.hpp"
#include "fit/linear_algebra.hpp"

namespace pfsddp::fit {

class Random {
 public:
  // The streams of one seed are independent.
  Random(std::uint64_t seed, std::uint64_t stream) : seed_(split_mix_64(seed, stream)) {}

  // In [0, 1).
  double uniform() { return static_cast<double>(split_mix_64(seed_, drawn_++) >> 11U) * 0x1p-53; }

  // From 0 to `size` - 1.
  int below(int size) { return static_cast<int>(uniform() * size); }

  // By the method of Box and Muller.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

  // A position, with a chance in proportion to its weight. Some weight must be positive.
  int weighted(const Vector& weights) {
    double rest = 0;
    for (const double weight : weights) rest += weight;
    rest *= uniform();
    int chosen = 0;
    for (int k = 0; k < count(weights) && rest >= 0; ++k) {
      if (weights[k] > 0) chosen = k;
      rest -= weights[k];
    }
    return chosen;
  }

 private:
  std::uint64_t seed_;
  std::uint64_t drawn_ = 0;
};

}  // namespace pfsddp::fit
