#include "engine/analysis/paired_difference.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/tolerances.hpp"
#include "engine/sddp/moments.hpp"

namespace pfsddp::engine {

std::optional<Difference> paired_difference(std::span<const double> ours, std::span<const double> theirs,
                                            std::span<const double> probabilities) {
  if (ours.empty() || ours.size() != theirs.size()) return std::nullopt;
  Moments moments;
  double scale = 0;
  for (int k = 0; k < count(ours); ++k) {
    const double weight = probabilities.empty() ? 1 : probabilities[k];
    if (weight > 0) moments.add(ours[k] - theirs[k], weight);
    scale = std::max(scale, std::abs(theirs[k]));
  }
  const Difference difference{moments.mean, probabilities.empty() ? moments.half_width() : 0};
  const bool is_residue =
      std::abs(difference.mean) + difference.half_width <= tolerance::relative_rounding * scale;
  return is_residue ? Difference{} : difference;
}

}  // namespace pfsddp::engine
