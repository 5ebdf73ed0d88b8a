#include "fit/history.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace pfsddp::fit {

Vector Path::at(int step) const {
  Vector row;
  for (const Vector& series : values) row.push_back(series[step]);
  return row;
}

// Welford's recurrence, which leaves equal values their exact mean and no spread.
Moments moments_of(const Vector& values) {
  Moments moments;
  double squares = 0;
  for (const double value : values) {
    if (is_gap(value)) continue;
    const double distance = value - moments.mean;
    moments.mean += distance / ++moments.observations;
    squares += distance * (value - moments.mean);
  }
  if (squares > 0) moments.deviation = std::sqrt(squares / moments.observations);
  return moments;
}

SeasonalMoments seasonal_moments(const History& history) {
  SeasonalMoments moments(history.sites.size());
  for (int site = 0; site < count(history.sites); ++site) {
    Matrix by_season(history.period);
    for (const Path& path : history.paths) {
      for (int step = 0; step < path.steps(); ++step)
        by_season[step % history.period].push_back(path.values[site][step]);
    }
    for (const Vector& values : by_season) moments[site].push_back(moments_of(values));
  }
  return moments;
}

double as_written(double value) {
  return read_number(fmt::format("{:.10g}", value)).value_or(value);
}

}  // namespace pfsddp::fit
