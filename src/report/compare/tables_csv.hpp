// A comparison as tidy CSV tables.
#pragma once

#include <string>
#include <string_view>

#include "engine/types/comparison.hpp"

namespace pfsddp::report {

// How each of the tables begins.
inline constexpr std::string_view comparison_table_opening = "method,penalty,grade,";

// A line for each method.
std::string methods_csv(const Problem& problem, const Comparison& comparison);

// A line for each method and each hard constraint that it violates.
std::string violations_csv(const Problem& problem, const Comparison& comparison);

// A line for each method and each declared constraint.
std::string price_errors_csv(const Problem& problem, const Comparison& comparison);

}  // namespace pfsddp::report
