// What every pass works on.
#pragma once

#include <functional>
#include <optional>

#include "engine/passes/lanes.hpp"
#include "engine/result.hpp"

namespace pfsddp::engine {

struct Workspace {
  const Chain& chain;
  Policy& policy;
  Lanes& lanes;
  std::function<bool()> must_stop{};  // Polled between subproblems.
  bool keep_records = false;
  // In a simulation: the lanes of a lenient chain, to decide where no decision obeys the laws.
  std::function<Lanes&()> lenient_lanes{};

  std::optional<Conflict> infeasibility{};  // Set once the laws are proven impossible.
  std::optional<Conflict> last_failure{};   // Where the LP solver last gave up.

  void note_failure(int t, int outcome) {
    last_failure = {chain.subproblems[t].parts.front().stage, outcome};
  }
};

}  // namespace pfsddp::engine
