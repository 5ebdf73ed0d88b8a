// The status and the basis, which Clp and the warm simplex share.
#pragma once

#include <cstdint>
#include <vector>

namespace pfsddp::lp {

// `optimal` has been checked. `infeasible` and `unbounded` are Clp's claims, which the caller must confirm.
enum class Status { optimal, infeasible, unbounded, failed, stopped };

// A nonbasic variable with no bound stands at zero.
enum class BasisStatus : std::uint8_t { basic, at_lower, at_upper, at_zero };

// One for each column, then one for each row's activity.
using Basis = std::vector<BasisStatus>;

}  // namespace pfsddp::lp
