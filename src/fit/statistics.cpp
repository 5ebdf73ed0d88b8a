#include "fit/statistics.hpp"

#include <algorithm>

namespace pfsddp::fit {
namespace {

// A standardized value or variance below this is the rounding of the written numbers.
constexpr double rounding_noise = 1e-9;

// Correlations over all seasons take no further record after this many steps. Their error is then near 0.01,
// and their cost grows with the square of the sites.
constexpr double enough_steps = 30'000;

Droughts droughts_of(const Vector& numbers, const Vector& longest) {
  Droughts droughts{.shares = numbers, .longest = longest};
  double total = 0;
  double steps = 0;
  for (int length = 1; length <= count(numbers); ++length) {
    total += numbers[length - 1];
    steps += length * numbers[length - 1];
  }
  for (double& share : droughts.shares) share /= total;
  if (total > 0) droughts.mean_length = steps / total;
  std::ranges::sort(droughts.longest);
  return droughts;
}

}  // namespace

void Correlation::add(double x, double y) {
  if (is_gap(x + y)) return;
  ++pairs_;
  x_ += x;
  y_ += y;
  xx_ += x * x;
  yy_ += y * y;
  xy_ += x * y;
}

void Correlation::add(const Vector& later, const Vector& earlier, int lag) {
  for (std::size_t step = lag; step < later.size(); ++step) add(later[step], earlier[step - lag]);
}

double Correlation::value() const {
  if (pairs_ < 3) return gap;
  const double x_squares = xx_ - x_ * x_ / pairs_;
  const double y_squares = yy_ - y_ * y_ / pairs_;
  if (std::min(x_squares, y_squares) <= rounding_noise * pairs_) return gap;
  return std::clamp((xy_ - x_ * y_ / pairs_) / std::sqrt(x_squares * y_squares), -1.0, 1.0);
}

Tally::Tally(const SeasonalMoments& history) : history_(history) {
  for (const std::vector<Moments>& seasons : history) {
    sites_.push_back({std::vector<Season>(seasons.size()), std::vector<Correlation>(compared_lags),
                      std::vector<Correlation>(sites_.size())});
  }
}

// `series` is standardized.
void Tally::add_series(const Vector& series, Site& site) {
  int drought = 0;
  const auto end_drought = [&] {
    if (drought == 0) return;
    if (drought > count(site.droughts)) site.droughts.resize(drought);
    ++site.droughts[drought - 1];
    site.longest.back() = std::max<double>(site.longest.back(), drought);
    drought = 0;
  };
  for (std::size_t step = 0; step < series.size(); ++step) {
    const double value = series[step];
    if (value < -rounding_noise) {
      ++drought;
    } else {
      end_drought();
    }
    if (is_gap(value)) continue;
    Season& season = site.seasons[step % site.seasons.size()];
    ++season.values;
    season.sum += value;
    season.squares += value * value;
    if (step > 0) season.persistence.add(value, series[step - 1]);
  }
  end_drought();
}

void Tally::add(const std::vector<Path>& record) {
  const bool correlates = correlated_steps_ < enough_steps;
  for (Site& site : sites_) site.longest.push_back(0);
  for (const Path& path : record) {
    Matrix series = path.values;
    correlated_steps_ += path.steps();
    for (int site = 0; site < count(sites_); ++site) {
      Vector& own = series[site];
      const std::vector<Moments>& seasons = history_[site];
      for (std::size_t step = 0; step < own.size(); ++step) {
        const Moments& season = seasons[step % seasons.size()];
        own[step] = season.deviation > 0 ? season.standardized(own[step]) : 0 * own[step];
      }
      add_series(own, sites_[site]);
      if (!correlates) continue;
      for (int lag = 1; lag <= compared_lags; ++lag) sites_[site].lags[lag - 1].add(own, own, lag);
      for (int other = 0; other < site; ++other) sites_[site].others[other].add(own, series[other], 0);
    }
  }
}

Statistics Tally::statistics() const {
  Statistics all;
  for (const Site& site : sites_) {
    const std::vector<Moments>& history = history_[all.size()];
    SiteStatistics& own = all.emplace_back();
    for (int k = 0; k < count(site.seasons); ++k) {
      const Season& season = site.seasons[k];
      const double mean = season.sum / season.values;
      const double variance = season.squares / season.values - mean * mean;
      own.means.push_back(history[k].mean +
                          (std::abs(mean) > rounding_noise ? history[k].deviation * mean : 0));
      own.deviations.push_back(variance > rounding_noise ? history[k].deviation * std::sqrt(variance) : 0);
      own.persistence.push_back(season.persistence.value());
    }
    for (const Correlation& lag : site.lags) own.autocorrelation.push_back(lag.value());
    for (const Correlation& other : site.others) own.correlations.push_back(other.value());
    own.droughts = droughts_of(site.droughts, site.longest);
  }
  return all;
}

}  // namespace pfsddp::fit
