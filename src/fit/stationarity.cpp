#include "fit/stationarity.hpp"

#include <algorithm>

namespace pfsddp::fit {
namespace {

// The lags' weights in the next value: the combination of the rows that the coefficients give.
Vector next_row(const Matrix& rows, const Vector& coefficients) {
  Vector next(rows.size());
  for (int lag = 0; lag < count(coefficients); ++lag) {
    for (int column = 0; column < count(next); ++column)
      next[column] += coefficients[lag] * rows[lag][column];
  }
  return next;
}

// Divides by the largest entry, and returns its logarithm.
double take_out_scale(Matrix& matrix) {
  double largest = 0;
  for (const Vector& row : matrix) {
    for (const double entry : row) largest = std::max(largest, std::abs(entry));
  }
  for (Vector& row : matrix) {
    for (double& entry : row) entry /= largest > 0 ? largest : 1;
  }
  return std::log(largest);
}

Matrix identity_of(int size) {
  Matrix matrix(size, Vector(size));
  for (int k = 0; k < size; ++k) matrix[k][k] = 1;
  return matrix;
}

}  // namespace

// By Gelfand's formula, the radius is the limit of |M^n|^(1/n). Each squaring doubles n.
double growth_per_stage(const SiteProcess& process) {
  constexpr int squarings = 30;
  if (process.order() == 0) return 0;
  Matrix map = identity_of(process.order());
  double log_radius = 0;
  for (const Regression& season : process.seasons) {
    map.insert(map.begin(), next_row(map, season.coefficients));
    map.pop_back();
    log_radius += take_out_scale(map);
  }
  for (int k = 1; k <= squarings; ++k) {
    map = product(map, map);
    log_radius += std::ldexp(take_out_scale(map), -k);
  }
  return std::exp(log_radius / count(process.seasons));
}

// If x[t] follows the old coefficients, then factor^t x[t] follows the new ones.
void damp(SiteProcess& process, double factor) {
  for (Regression& season : process.seasons) {
    double weight = 1;
    for (double& coefficient : season.coefficients) coefficient *= weight *= factor;
  }
}

// Carries the covariance C of the lags through the seasons until it repeats. With the coefficients a, the
// next value has the variance a'Ca + noise^2, and the covariances Ca with the lags.
void match_deviations(SiteProcess& process, const std::vector<Moments>& history) {
  constexpr int most_cycles = 20'000;
  constexpr double settled = 1e-12;
  const int lags = std::max(process.order(), 1);
  const std::vector<Regression> fitted = process.seasons;
  Matrix covariance(lags, Vector(lags));
  int calm_stages = 0;
  for (int cycle = 0; cycle < most_cycles && calm_stages < lags + count(fitted); ++cycle) {
    for (int season = 0; season < count(fitted); ++season) {
      Regression& regression = process.seasons[season];
      Vector with_lags = next_row(covariance, regression.coefficients);
      double carried = 0;
      for (int lag = 0; lag < count(regression.coefficients); ++lag)
        carried += regression.coefficients[lag] * with_lags[lag];
      const double wanted = history[season].deviation;
      const double noise = std::clamp(std::sqrt(std::max(wanted * wanted - carried, 0.0)),
                                      fitted[season].noise / 2, fitted[season].noise * 2);
      const double variance = std::max(carried, 0.0) + noise * noise;
      const double change =
          std::abs(noise - regression.noise) + std::abs(std::sqrt(variance) - regression.deviation);
      calm_stages = change <= settled * wanted ? calm_stages + 1 : 0;
      regression.noise = noise;
      regression.deviation = std::sqrt(variance);

      for (int row = lags - 1; row > 0; --row) {
        std::copy_n(covariance[row - 1].begin(), lags - 1, covariance[row].begin() + 1);
        covariance[row][0] = with_lags[row - 1];
      }
      covariance[0][0] = variance;
      std::copy_n(with_lags.begin(), lags - 1, covariance[0].begin() + 1);
    }
  }
}

}  // namespace pfsddp::fit
