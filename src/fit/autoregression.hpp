// The periodic autoregressive process. For a site in season m, with the lags k = 1..order,
//
//   x[t] = mean[m] + sum of coefficient[m][k] (x[t - k] - mean[m - k]) + residual,
//
// and the residuals of all sites are one equally likely row of that season's table.
#pragma once

#include "base/diagnostic_log.hpp"
#include "fit/history.hpp"
#include "fit/request.hpp"

namespace pfsddp::fit {

// Of one site in one season.
struct Regression {
  double mean = 0;
  Vector coefficients{};  // The latest lag first. Their number is the order.
  double noise = 0;       // The deviation of the residuals.
  double deviation = 0;   // That of x in the long run.
};

struct SiteProcess {
  std::vector<Regression> seasons{};
  double floor = 0;  // Water is invented to lift x to this. The lags keep x itself.
  Vector past{};     // x before stage 1, the latest first. All sites have as many, and at least one.

  [[nodiscard]] int order() const;  // The highest.
};

struct Autoregression {
  std::vector<SiteProcess> sites{};
  std::vector<Matrix> residuals{};  // By season, outcome and site.
  bool continues_history = false;   // The past is the end of the history, and not the seasons' means.
  bool draws_first_stage = false;   // Otherwise its residuals are 0.
};

// Throws Refusal.
Autoregression fit_autoregression(const History& history, const SeasonalMoments& moments,
                                  const Request& request, DiagnosticLog& log);

}  // namespace pfsddp::fit
