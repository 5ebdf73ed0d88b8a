#include "compiler/draws/sampling.hpp"

#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>

#include "base/split_mix.hpp"

namespace pfsddp::compiler {
namespace {

// Newton's method on the logarithm of the distribution function. That is concave, and the start lies left of
// the root, so the steps rise to it without overshooting.
//
// Boost.Math's quantile differs from this in the last bits. That is enough to change the fingerprint of some
// models, such as one with 176 samples of normal(0, 95), whose saved policies would then be refused.
double standard_normal_quantile(double level) {
  if (level == 0.5) return 0;
  if (level > 0.5) return -standard_normal_quantile(1 - level);
  double z = -std::sqrt(-2 * std::log(level));
  for (double step = 1; step > 1e-10;) {
    const double below = std::erfc(-z / std::numbers::sqrt2) / 2;
    const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
    step = std::log(level / below) * below / density;
    z += step;
  }
  return z;
}

}  // namespace

double quantile(Family family, double first_argument, double second_argument, double level) {
  if (family == Family::uniform) return first_argument + level * (second_argument - first_argument);
  const double normal = first_argument + second_argument * standard_normal_quantile(level);
  return family == Family::normal ? normal : std::exp(normal);
}

std::vector<int> latin_permutation(int samples, int member) {
  std::vector<int> order(samples);
  std::iota(order.begin(), order.end(), 0);
  std::uint64_t counter = 0;
  for (int last = samples - 1; member > 0 && last > 0; --last) {
    std::swap(order[last], order[split_mix_64(member, counter++) % (last + 1)]);
  }
  return order;
}

}  // namespace pfsddp::compiler
