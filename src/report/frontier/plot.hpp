// A frontier as an SVG figure: its points, and the proven bound beside them.
#pragma once

#include <string>

#include "engine/types/frontier.hpp"

namespace pfsddp::report {

std::string frontier_svg(const Problem& problem, const Frontier& frontier);

}  // namespace pfsddp::report
