// The paper's figure: violation per constraint, method by method.
#pragma once

#include <string>
#include <string_view>

#include "engine/types/comparison.hpp"

namespace pfsddp::report {

inline constexpr std::string_view figure_opening = R"(<svg class="pfsddp-comparison")";

// An SVG file that needs no other.
std::string comparison_svg(const Problem& problem, const Comparison& comparison);

}  // namespace pfsddp::report
