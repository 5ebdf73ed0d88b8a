// Rows such as  flow <= M x open,  in which an integer column has a far larger coefficient than it needs. A
// value of that column which passes for zero then still lets the flow through, and Cbc drops such a node
// together with the solutions below it.
#pragma once

#include "lp/branch_and_cut.hpp"

namespace pfsddp::lp {

// The same whole solutions, with each such coefficient cut down to what the rest of its row can reach.
Program with_tight_coefficients(Program program, std::span<const IntegerColumn> integers);

// Whether some row is so lopsided that no claim of Cbc's can be trusted.
bool has_big_m(const Program& program, std::span<const IntegerColumn> integers);

}  // namespace pfsddp::lp
