// From each site's residuals in a season to the outcomes that all sites draw together.
#pragma once

#include "fit/history.hpp"
#include "fit/random.hpp"

namespace pfsddp::fit {

// `by_site` has a residual or a gap for each cycle, and each site's have the mean 0 and the deviation 1, or
// are all 0. Returns at most `most` equally likely outcomes, each with a value for every site, and with those
// same means and deviations. An outcome is one cycle of the history, so it keeps the sites' dependence.
Matrix joint_outcomes(const Matrix& by_site, int most, Random& random);

}  // namespace pfsddp::fit
