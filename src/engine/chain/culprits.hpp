// From the multipliers that prove an infeasibility to the problem's own rows and bounds.
#pragma once

#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "engine/chain/chain.hpp"
#include "engine/result.hpp"

namespace pfsddp::engine {

// A smaller multiplier in a proof of infeasibility is rounding.
inline constexpr double least_telling_multiplier = 1e-8;

// The order of Conflict::culprits.
struct ByStage {
  bool operator()(const Culprit& a, const Culprit& b) const {
    return std::tie(a.stage, a.outcome, a.kind, a.position) <
           std::tie(b.stage, b.outcome, b.kind, b.position);
  }
};

// Why some states are impossible: rows and bounds of one subproblem, and the cuts that later ones gave it.
struct Reason {
  std::vector<Culprit> culprits{};
  std::vector<std::shared_ptr<const Reason>> because{};
};

// The laws and bounds of subproblem `t` that have a multiplier. `dual` and `reduced_cost` follow its rows
// and columns.
std::vector<Culprit> culprits_in(const Chain& chain, int t, int outcome, std::span<const double> dual,
                                 std::span<const double> reduced_cost);

// The columns of subproblem `t` whose size in `primal` is at least `far`.
std::vector<Culprit> runaways_in(const Chain& chain, int t, int outcome, std::span<const double> primal,
                                 double far);

// All that `reason` rests on.
Conflict conflict_from(const Reason& reason);

}  // namespace pfsddp::engine
