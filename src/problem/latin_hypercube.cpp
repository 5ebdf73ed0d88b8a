#include "problem/latin_hypercube.hpp"

#include <algorithm>

#include "problem/fingerprint.hpp"

namespace pfsddp {

std::vector<double> stratified_levels(const Sampling& sampling, int stage, int draw) {
  Digest stream;
  stream.word(sampling.seed).word(stage).word(draw);
  const auto next_bits = [&] { return stream.word(0).value(); };
  std::vector<double> levels(sampling.size);
  for (int k = 0; k < sampling.size; ++k) {
    // With 32 bits the sum is exact, so a level stays inside its part.
    const double within = (static_cast<double>(next_bits() >> 32) + 0.5) * 0x1p-32;
    levels[k] = (k + within) / sampling.size;
    std::swap(levels[k], levels[next_bits() % (k + 1)]);
  }
  return levels;
}

int position_at_level(std::span<const double> running_sums, double level) {
  const auto found = std::ranges::lower_bound(running_sums, level * running_sums.back());
  return static_cast<int>(found - running_sums.begin());
}

std::vector<int> outcomes_at_levels(std::span<const Realization> distribution,
                                    std::span<const double> levels) {
  std::vector<double> sums;
  sums.reserve(distribution.size());
  for (const Realization& realization : distribution)
    sums.push_back((sums.empty() ? 0 : sums.back()) + realization.probability);
  std::vector<int> outcomes;
  outcomes.reserve(levels.size());
  for (const double level : levels) outcomes.push_back(distribution[position_at_level(sums, level)].outcome);
  return outcomes;
}

}  // namespace pfsddp
