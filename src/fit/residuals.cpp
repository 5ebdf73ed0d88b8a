#include "fit/residuals.hpp"

#include <algorithm>
#include <numeric>

#include "fit/statistics.hpp"

namespace pfsddp::fit {
namespace {

void standardize_columns(Matrix& rows) {
  for (int site = 0; site < count(rows.front()); ++site) {
    Vector column;
    for (const Vector& row : rows) column.push_back(row[site]);
    const Moments moments = moments_of(column);
    for (Vector& row : rows) row[site] = moments.standardized(row[site]);
  }
}

// The inverse of the sites' correlations, each of which is taken over the cycles that its two sites share.
// Such a matrix can have negative eigenvalues, and the size of those shows which others are noise too.
Matrix precision_of(const Matrix& by_site) {
  constexpr double least_eigenvalue = 1e-3;
  const int sites = count(by_site);
  Matrix correlations(sites, Vector(sites, 1));
  for (int a = 0; a < sites; ++a) {
    for (int b = 0; b < a; ++b) {
      Correlation pair;
      pair.add(by_site[a], by_site[b], 0);
      correlations[a][b] = correlations[b][a] = is_gap(pair.value()) ? 0 : pair.value();
    }
  }
  Spectrum spectrum = spectrum_of(correlations);
  const double least = std::max(least_eigenvalue, -spectrum.values.front());
  for (double& value : spectrum.values) value = std::max(value, least);
  return spectrum.power(-1);
}

// Draws the missing residuals M from their normal distribution given the others, O. With the precision P, it
// has the covariance C = inverse(P[M, M]) and the mean -C P[M, O] row[O].
void fill_gaps(Vector& row, const Matrix& precision, Random& random) {
  std::vector<int> missing;
  for (int site = 0; site < count(row); ++site) {
    if (!is_gap(row[site])) continue;
    missing.push_back(site);
    row[site] = 0;
  }
  if (missing.empty()) return;
  Matrix block;
  Vector pull;
  Vector shocks;
  for (const int site : missing) {
    block.emplace_back();
    for (const int other : missing) block.back().push_back(precision[site][other]);
    pull.push_back(-std::inner_product(row.begin(), row.end(), precision[site].begin(), 0.0));
    shocks.push_back(random.normal());
  }
  const Spectrum spectrum = spectrum_of(block);
  const Vector mean = product(spectrum.power(-1), pull);
  const Vector noise = product(spectrum.power(-0.5), shocks);
  for (int k = 0; k < count(missing); ++k) row[missing[k]] = mean[k] + noise[k];
}

// One row for each cycle in which a site with noise has a residual.
Matrix whole_rows(const Matrix& by_site, Random& random) {
  std::vector<bool> has_noise;
  for (const Vector& residuals : by_site) has_noise.push_back(moments_of(residuals).deviation > 0);
  Matrix rows;
  Matrix precision;
  for (int cycle = 0; cycle < count(by_site.front()); ++cycle) {
    Vector row;
    bool is_observed = false;
    for (int site = 0; site < count(by_site); ++site) {
      row.push_back(has_noise[site] ? by_site[site][cycle] : 0);
      is_observed = is_observed || (has_noise[site] && !is_gap(row.back()));
    }
    if (!is_observed) continue;
    if (precision.empty() && std::ranges::any_of(row, is_gap)) precision = precision_of(by_site);
    fill_gaps(row, precision, random);
    rows.push_back(std::move(row));
  }
  return rows;
}

// The correlations, and in a last row each site's skewness.
Matrix shape_of(const Matrix& rows) {
  Matrix shape = mean_products(rows);
  Vector& skewness = shape.emplace_back(rows.front().size());
  for (const Vector& row : rows) {
    for (int site = 0; site < count(row); ++site) skewness[site] += std::pow(row[site], 3) / count(rows);
  }
  return shape;
}

double squared_difference(const Matrix& a, const Matrix& b) {
  double sum = 0;
  for (int row = 0; row < count(a); ++row) {
    for (int k = 0; k < count(a[row]); ++k) sum += (a[row][k] - b[row][k]) * (a[row][k] - b[row][k]);
  }
  return sum;
}

// Takes one row from each of `size` strata, from dry to wet, and keeps the best of several such samples. If
// its covariance S has the rank of the whole's, C, then the map S^(-1/2) C^(1/2) makes the two equal.
Matrix sample_of(Matrix rows, int size, Random& random) {
  constexpr int attempts = 20;
  const auto wetness = [](const Vector& row) { return std::accumulate(row.begin(), row.end(), 0.0); };
  std::ranges::stable_sort(rows, {}, wetness);
  const Matrix shape = shape_of(rows);
  Matrix best;
  double least_error = 0;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    Matrix sample;
    for (std::size_t stratum = 0; stratum < static_cast<std::size_t>(size); ++stratum) {
      const std::size_t first = stratum * rows.size() / size;
      const std::size_t end = (stratum + 1) * rows.size() / size;
      sample.push_back(rows[first + random.below(static_cast<int>(end - first))]);
    }
    standardize_columns(sample);
    const double error = squared_difference(shape_of(sample), shape);
    if (attempt > 0 && error >= least_error) continue;
    best = std::move(sample);
    least_error = error;
  }
  const Spectrum whole = spectrum_of(mean_products(rows));
  const Spectrum part = spectrum_of(mean_products(best));
  if (part.rank() == whole.rank()) best = product(best, product(part.power(-0.5), whole.power(0.5)));
  return best;
}

}  // namespace

Matrix joint_outcomes(const Matrix& by_site, int most, Random& random) {
  Matrix rows = whole_rows(by_site, random);
  if (rows.empty()) return {Vector(by_site.size())};
  standardize_columns(rows);
  return count(rows) > most ? sample_of(std::move(rows), most, random) : rows;
}

}  // namespace pfsddp::fit
