// Seeded problems in the shapes that small random ones do not reach.
#pragma once

#include "problem/problem.hpp"

namespace pfsddp::test {

// The same problem with limits of unlike sizes, from 1e7 to 1e13, that never bind. They outnumber its own.
Problem with_far_limits(Problem problem, int seed);

// The same problem with every column free, and its bounds written as rows.
Problem with_bounds_as_rows(Problem problem);

// A fund that keeps each year's purchases apart, and must be out of debt at the end. Its induced constraints
// are nearly parallel, and reach back over many stages.
Problem random_fund(int seed);

// A problem whose tree is far too large for the extensive form. All its quantities are whole numbers, and it
// has one state, so dynamic programming over whole states finds its optimum.
struct SolvedProblem {
  Problem problem{};
  double expected_violation = 0;
  double cost = 0;
};

// A store that trades on a binomial lattice of prices. Only a row limits the trade.
SolvedProblem random_lattice(int seed);

// A reservoir. Some have a rare drought that is very dear, and others cannot always meet their least release.
// Lake k of several is k times the size of the first, and has the same weather.
SolvedProblem random_lake(int seed, int stages, int lakes = 1);

}  // namespace pfsddp::test
