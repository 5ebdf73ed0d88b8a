// Observations on an even grid of time. Sites, seasons and steps count from 0 in this folder.
#pragma once

#include <cmath>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "base/index.hpp"
#include "fit/linear_algebra.hpp"

namespace pfsddp::fit {

inline constexpr double gap = std::numeric_limits<double>::quiet_NaN();

inline bool is_gap(double value) {
  return std::isnan(value);
}

// A record has one path, and a simulation several.
struct Path {
  std::string name{};
  Matrix values{};  // By site and step. Step 0 is in season 0, so a path may begin with gaps.
  std::map<int, std::string> cycle_names{};  // By step: its year or day, if the file gives that.

  [[nodiscard]] int steps() const { return count(values.front()); }
  [[nodiscard]] Vector at(int step) const;  // By site.
};

struct History {
  std::string file{};
  std::vector<std::string> time_columns{};
  std::vector<std::string> sites{};
  bool has_site_column = false;
  int period = 1;
  std::vector<Path> paths{};
  int observations = 0;
  int gaps = 0;  // Between the first and the last observation of a path.
};

// The season that is `lag` steps before `season`.
inline int season_before(int season, int lag, int period) {
  return ((season - lag) % period + period) % period;
}

struct Moments {
  int observations = 0;
  double mean = 0;
  double deviation = 0;  // The root of the mean square about the mean. Exactly 0 if all values are equal.

  // In deviations from the mean. A gap stays one.
  [[nodiscard]] double standardized(double value) const { return (value - mean) / scale(); }
  [[nodiscard]] double scale() const { return deviation > 0 ? deviation : 1; }
};

// Of the values that are no gaps.
Moments moments_of(const Vector& values);

using SeasonalMoments = std::vector<std::vector<Moments>>;  // By site and season.

SeasonalMoments seasonal_moments(const History& history);

// To the ten digits that the files get. A fit holds only such numbers, so it is the process that they define.
double as_written(double value);

}  // namespace pfsddp::fit
