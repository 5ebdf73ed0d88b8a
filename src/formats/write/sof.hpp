// StochOptFormat 1.0, the exchange format of SDDP.jl.
#pragma once

#include <string>

#include "formats/write/named_lp.hpp"
#include "formats/write/policy_graph.hpp"
#include "problem/problem.hpp"

namespace pfsddp::formats {

// A file is refused beyond this `size_of` its graph, where it takes a few gigabytes.
inline constexpr double sof_size_limit = 50'000'000;

// The format has one objective and no risk measure. So the problem must value its outcomes by their mean, and
// the weighted violation of its hard rows costs `penalty` a unit, which only a cycle discounts.
//
// Costs include their stage's discount. That of a cycle is the probability of going from the last stage back
// to the cycle's first.
void write_sof(const Problem& problem, const PolicyGraph& graph, const std::string& name, double penalty,
               const TextSink& sink);

}  // namespace pfsddp::formats
