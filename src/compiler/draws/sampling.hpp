// The fixed points that stand for a continuous distribution.
#pragma once

#include <vector>

#include "compiler/model.hpp"

namespace pfsddp::compiler {

// The value below which the distribution has the probability `level`, which is strictly between 0 and 1.
double quantile(Family family, double first_argument, double second_argument, double level);

// Which of its `samples` quantiles, from 0, each joint point gives to member number `member`, from 0. Saved
// policies and published results depend on these permutations, which docs/language.md states: never change
// them.
std::vector<int> latin_permutation(int samples, int member);

}  // namespace pfsddp::compiler
