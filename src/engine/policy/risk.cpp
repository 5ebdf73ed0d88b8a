#include "engine/policy/risk.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace pfsddp::engine {

bool weighs_every_outcome(const Problem& problem) {
  return std::ranges::all_of(
      problem.stages, [](const Stage& stage) { return is_neutral(stage.risk) || stage.risk.share < 1; });
}

std::vector<double> risk_weights(const Risk& risk, std::span<const double> probabilities,
                                 std::span<const double> costs, std::span<const double> limits) {
  assert(costs.size() == probabilities.size());
  std::vector<double> weights(probabilities.begin(), probabilities.end());
  if (is_neutral(risk)) return weights;
  std::vector<int> dearest_first(costs.size());
  std::iota(dearest_first.begin(), dearest_first.end(), 0);
  std::ranges::stable_sort(dearest_first, std::greater{}, [&](int k) { return costs[k]; });
  double left = 1;
  for (const int k : dearest_first) {
    const double neutral = (1 - risk.share) * probabilities[k];
    double taken = risk.tail > 0 ? std::min(left, probabilities[k] / risk.tail) : left;
    if (!limits.empty()) taken = std::min(taken, (limits[k] - neutral) / risk.share);
    weights[k] = neutral + risk.share * taken;
    left -= taken;
  }
  return weights;
}

}  // namespace pfsddp::engine
