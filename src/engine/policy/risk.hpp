// Risk measures, in their dual form.
#pragma once

#include <span>
#include <vector>

#include "problem/problem.hpp"

namespace pfsddp::engine {

// False if some stage is valued by a tail alone, so that an unbounded gain outside it counts for nothing.
bool weighs_every_outcome(const Problem& problem);

// The weights r for which the measure of `costs` is r'costs. For any other costs, r'costs is at most their
// measure, so r combines the outcomes' cuts into a valid one. That remains so where `limits`, each at least
// its outcome's probability, hold some weights down.
std::vector<double> risk_weights(const Risk& risk, std::span<const double> probabilities,
                                 std::span<const double> costs, std::span<const double> limits = {});

}  // namespace pfsddp::engine
