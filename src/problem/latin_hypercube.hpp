// A Latin hypercube sample of the discrete draws of a stage (McKay, Beckman and Conover, 1979).
#pragma once

#include <span>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp {

// One coordinate of the sample's points: a level in each of `sampling.size` equal parts of [0, 1), in random
// order. Each stage and draw has its own. A saved policy names its sample by size and seed alone, so these
// numbers must never change, and are the same on every platform.
std::vector<double> stratified_levels(const Sampling& sampling, int stage, int draw);

// The first position at which the running sums of some weights pass the share `level` of their total, which
// must be positive. A weight of zero is never picked.
int position_at_level(std::span<const double> running_sums, double level);

// For each level, the outcome that the inverse of the distribution function gives it.
std::vector<int> outcomes_at_levels(std::span<const Realization> distribution,
                                    std::span<const double> levels);

}  // namespace pfsddp
