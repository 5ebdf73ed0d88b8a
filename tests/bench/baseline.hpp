// Another build of pfsddp, such as an earlier release, run from its command line.
#pragma once

#include "tests/bench/measure.hpp"

namespace pfsddp::bench {

// Passes on the run's model, overrides, measure, gap, iterations and threads, and evaluates nothing. Throws
// if the program fails.
std::vector<Point> solve_with_baseline(const Run& run);

}  // namespace pfsddp::bench
