// The bounds on columns that a program's rows imply.
#pragma once

#include "lp/program.hpp"

namespace pfsddp::lp {

// In a row  sum a_j z_j <= b,  each a_k z_k is at most b less the least that the other terms can be; likewise
// for a lower side. This applies that to all rows, a few times over. No feasible point is lost.
void tighten_bounds(Program& program);

}  // namespace pfsddp::lp
