// The period of a history whose file does not state one.
#pragma once

#include "fit/history.hpp"

namespace pfsddp::fit {

// The period, up to 400, with which a periodic autoregression of order 1 has the best value of Schwarz's
// criterion. It is 1 if the values show no seasons.
int likeliest_period(const Path& path);

}  // namespace pfsddp::fit
