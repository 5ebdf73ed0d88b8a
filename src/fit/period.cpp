#include "fit/period.hpp"

#include <algorithm>

namespace pfsddp::fit {
namespace {

constexpr int longest_tried = 400;
// So much of a history shows its period, and more would only take time.
constexpr int sites_examined = 8;
constexpr int values_examined = 10'000;

// The sums of squares and products of some values y and those before them, x, about their means.
struct Scatter {
  double pairs = 0, mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;

  void add(double x, double y) {
    const double dx = x - mean_x;
    const double dy = y - mean_y;
    mean_x += dx / ++pairs;
    mean_y += dy / pairs;
    xx += dx * (x - mean_x);
    xy += dx * (y - mean_y);
    yy += dy * (y - mean_y);
  }

  // Minus twice the log-likelihood of the regression of y on x, but for a constant.
  [[nodiscard]] double deviance() const {
    constexpr double exact_fit = 1e-12;
    return pairs * std::log(std::max((yy - (xx > 0 ? xy * xy / xx : 0)) / pairs, exact_fit));
  }
};

struct Succession {
  int step = 0;
  double before = 0;
  double value = 0;
};

std::vector<Succession> successions_in(const Vector& series) {
  const Moments moments = moments_of(series);
  std::vector<Succession> pairs;
  for (int step = 1; step < count(series) && count(pairs) < values_examined && moments.deviation > 0;
       ++step) {
    if (!is_gap(series[step - 1] + series[step]))
      pairs.push_back({step, moments.standardized(series[step - 1]), moments.standardized(series[step])});
  }
  return pairs;
}

// The better of two models. In one only the mean has seasons, and in the other the slope and the noise too.
// Each needs some values in every season, lest it fit them by chance.
double period_criterion(const std::vector<Succession>& pairs, int period) {
  std::vector<Scatter> seasons(period);
  for (const Succession& pair : pairs) seasons[pair.step % period].add(pair.before, pair.value);
  Scatter pooled;
  double apart = 0;
  for (const Scatter& season : seasons) {
    pooled = {pooled.pairs + season.pairs, 0, 0, pooled.xx + season.xx, pooled.xy + season.xy,
              pooled.yy + season.yy};
    apart += season.deviance();
  }
  const double fewest = std::ranges::min(seasons, {}, &Scatter::pairs).pairs;
  if (fewest < 2) return std::numeric_limits<double>::infinity();
  const double price = std::log(pooled.pairs);
  const double in_means = pooled.deviance() + (period + 2) * price;
  return fewest < 10 ? in_means : std::min(in_means, apart + 3 * period * price);
}

}  // namespace

int likeliest_period(const Path& path) {
  constexpr int fewest_pairs = 6;
  std::vector<std::vector<Succession>> sites;
  for (int site = 0; site < count(path.values) && count(sites) < sites_examined; ++site) {
    std::vector<Succession> pairs = successions_in(path.values[site]);
    if (count(pairs) >= fewest_pairs) sites.push_back(std::move(pairs));
  }
  Vector criteria(std::clamp(path.steps() / 3, 1, longest_tried));
  for (int period = 1; period <= count(criteria); ++period) {
    for (const std::vector<Succession>& pairs : sites)
      criteria[period - 1] += period_criterion(pairs, period);
  }
  return static_cast<int>(std::ranges::min_element(criteria) - criteria.begin()) + 1;
}

}  // namespace pfsddp::fit
