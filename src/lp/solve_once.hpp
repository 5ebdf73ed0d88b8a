// One program, in whatever units it was written.
#pragma once

#include <optional>
#include <vector>

#include "lp/program.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::lp {

// Scales it, since the solver's tolerances are absolute. Returns an optimum, if one is found.
std::optional<std::vector<double>> solve_once(Program program, FarLimits far_limits = FarLimits::never_bind);

}  // namespace pfsddp::lp
