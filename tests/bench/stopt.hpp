// The peer: StOpt's SDDP, on a compiled problem.
#pragma once

#include <vector>

#include "tests/bench/measure.hpp"

namespace pfsddp::bench {

inline constexpr bool has_stopt = PFSDDP_STOPT != 0;

// Runs until the bound reaches `target`, or to the limits of `settings`, with its threads, paths and seed.
//
// Throws unless the problem is of the four-area kind: it minimises costs that are never negative, has only
// ordinary constraints, one first outcome, and then equally likely, independent outcomes that change only
// right-hand sides.
std::vector<Point> solve_with_stopt(const Problem& problem, const Settings& settings, double target);

}  // namespace pfsddp::bench
