#include "engine/sddp/paths.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/split_mix.hpp"

namespace pfsddp::engine {

double uniform(std::uint64_t key, std::uint64_t counter) {
  return std::ldexp(static_cast<double>(split_mix_64(key, counter) >> 11U), -53);
}

std::uint64_t path_key(std::uint64_t seed, Use use, std::uint64_t number) {
  return split_mix_64(split_mix_64(split_mix_64(seed, 0), static_cast<std::uint64_t>(use)), number);
}

int draw(std::uint64_t path, int stage, std::span<const Realization> distribution) {
  double left = uniform(path, stage);
  for (const Realization& realization : distribution) {
    left -= realization.probability;
    if (left < 0) return realization.outcome;
  }
  return distribution.back().outcome;
}

int stress(std::uint64_t number, int stage, std::span<const Realization> ordered) {
  constexpr std::array<double, steady_stress_paths> steady{0.0, 1.0, 0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6};
  double place = 0;
  if (number < steady.size()) {
    place = steady[number];
  } else {
    // Spells last 1, 2, 4 or 8 stages on average.
    const double change = std::ldexp(1, -static_cast<int>(number % 4));
    int began = stage;
    while (began > 0 && uniform(split_mix_64(number, 0), began) >= change) --began;
    place = uniform(split_mix_64(number, 1), began);
  }
  return ordered[std::min(count(ordered) - 1, static_cast<int>(place * count(ordered)))].outcome;
}

}  // namespace pfsddp::engine
