// What one site's autoregression does in the long run.
#pragma once

#include "fit/autoregression.hpp"

namespace pfsddp::fit {

// A process that grows faster than the first is damped to the second.
inline constexpr double highest_growth = 0.999;
inline constexpr double damped_growth = 0.99;

// The factor by which a departure from the means grows in a stage, in the long run: the spectral radius of
// one cycle's map of the lags, to the power 1 / period. The process is stationary if that is below 1.
double growth_per_stage(const SiteProcess& process);

// Multiplies that growth by `factor`.
void damp(SiteProcess& process, double factor);

// Scales each season's noise, by 2 at most either way, so that the process has the deviation of the history.
// Least squares alone misses that where gaps or unequal orders give the seasons different rows. Sets each
// `deviation` to what is reached. The process must be stationary.
void match_deviations(SiteProcess& process, const std::vector<Moments>& history);

}  // namespace pfsddp::fit
