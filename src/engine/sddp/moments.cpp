#include "engine/sddp/moments.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace pfsddp::engine {

void Moments::add(double value, double value_weight) {
  weight += value_weight;
  const double step = value - mean;
  mean += step * (value_weight / weight);
  squares += value_weight * step * (value - mean);
}

double Moments::half_width() const {
  if (weight < 2) return HUGE_VAL;
  return boost::math::quantile(boost::math::students_t(weight - 1), 0.975) *
         std::sqrt(std::max(0.0, squares) / (weight - 1) / weight);
}

}  // namespace pfsddp::engine
