// The difference between two policies that ran on the same scenarios.
#pragma once

#include <optional>
#include <span>

#include "engine/types/comparison.hpp"

namespace pfsddp::engine {

// Each has one figure for each scenario. This is far sharper than the difference of their two intervals. With
// `probabilities` the scenarios are the whole tree, and the mean is exact. None unless both have all
// scenarios.
std::optional<Difference> paired_difference(std::span<const double> ours, std::span<const double> theirs,
                                            std::span<const double> probabilities = {});

}  // namespace pfsddp::engine
