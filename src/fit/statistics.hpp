// The figures by which a synthetic series is compared with the real one. One that is undefined is a gap.
#pragma once

#include "fit/history.hpp"

namespace pfsddp::fit {

inline constexpr int compared_lags = 12;

// Pearson's, over the pairs without a gap. The values should be of the order of 1.
class Correlation {
 public:
  void add(double x, double y);
  // Each value of `later` with that of `earlier` which is `lag` steps before it.
  void add(const Vector& later, const Vector& earlier, int lag);
  [[nodiscard]] double value() const;

 private:
  double pairs_ = 0, x_ = 0, y_ = 0, xx_ = 0, yy_ = 0, xy_ = 0;
};

// A drought is a run of steps below the history's mean for their seasons. A gap ends it.
struct Droughts {
  Vector shares{};  // Of the droughts, by length from 1.
  double mean_length = gap;
  Vector longest{};  // In each record, rising.
};

struct SiteStatistics {
  Vector means{};  // These three are by season.
  Vector deviations{};
  Vector persistence{};      // The correlation with the step before.
  Vector autocorrelation{};  // By lag from 1. This and the next are of standardized values, over all seasons.
  Vector correlations{};     // With each earlier site.
  Droughts droughts{};
};

using Statistics = std::vector<SiteStatistics>;

// Gathers the statistics of one or more records, each of which has the paths of a history.
class Tally {
 public:
  explicit Tally(const SeasonalMoments& history);

  void add(const std::vector<Path>& record);
  [[nodiscard]] Statistics statistics() const;

 private:
  struct Season {
    double values = 0, sum = 0, squares = 0;
    Correlation persistence{};
  };
  struct Site {
    std::vector<Season> seasons{};
    std::vector<Correlation> lags{};
    std::vector<Correlation> others{};
    Vector droughts{};  // Their number, by length from 1.
    Vector longest{};
  };

  static void add_series(const Vector& series, Site& site);

  const SeasonalMoments& history_;
  std::vector<Site> sites_;
  double correlated_steps_ = 0;
};

}  // namespace pfsddp::fit
