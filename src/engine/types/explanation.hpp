// Why a run's hard constraints are violated, or were. Violations are weighted unless said otherwise, and
// stages are indices into Problem::stages.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp {

// What lowering one hard constraint's violation would add to another's.
struct Rival {
  EntityIndex entity{};
  double added = 0;
};

// A hard constraint's violation, split by cause: violation = unavoidable + outranked + traded + unforced.
struct Attribution {
  EntityIndex entity{};
  // If set, every figure is of this scenario, for a planner who knows it in advance. Else they are means over
  // the whole tree.
  std::shared_ptr<const Trajectory> scenario{};
  bool examined = false;  // If not, there was no time or the solver failed, and only `violation` is known.
  // Constraints that link blocks were left out, so `unavoidable`, `unavoidable + traded` and what rivals
  // would suffer are lower bounds.
  bool relaxed = false;

  double violation = 0;
  double unavoidable = 0;  // Even if no other hard constraint counted.
  double outranked = 0;    // It can go only if an earlier tier is violated more.
  // It can go only if the worst scenario is violated more, or others of its tier by at least as much as that
  // saves. So `added_to_worst` is positive, or `rivals` add up to it or more.
  double traded = 0;
  double unforced = 0;  // Nothing that was examined forces it, or justifies it.

  // These lists have the largest first.
  std::vector<Rival> gave_way_to{};  // What removing the outranked part would add to earlier tiers.
  std::vector<Rival> outweighed{};   // What removing the unforced part would add: less than that saves.
  std::vector<Rival> rivals{};       // What removing the traded part too would add to that.
  double added_to_worst = 0;         // Likewise, to the violation of the worst scenario.

  std::optional<Conflict> forced_by{};  // A minimal conflict behind `unavoidable`.
  std::optional<Conflict> traded_in{};  // One between this hard constraint and others.
};

// A hard constraint that an early policy violated, and the final one meets.
struct Temporary {
  EntityIndex entity{};
  std::shared_ptr<const Trajectory> scenario{};  // As the early policy went through it.
  std::vector<int> stages{};                     // Where that violated it.
  double largest = 0;                            // In one stage, unweighted.
  // The last iteration that violated it. None if only a policy with no cuts at all does.
  std::optional<int> last_iteration{};
  // The last stage at which the early policy could change course, and meet it throughout its first run of
  // violations without violating another more. None if that was not examined.
  std::optional<int> act_from{};
};

// For constraints that conflict: those to declare hard.
struct Remedy {
  std::vector<SymbolIndex> constraints{};
  bool suffices = false;  // The other constraints are proven to be feasible.
};

struct Explanation {
  // Of a repeating problem: its first steps as a finite one, whose stages the violations below speak of.
  std::shared_ptr<const Problem> excerpt{};
  std::vector<Attribution> violations{};  // By tier, and then largest first.
  std::vector<Temporary> temporary{};     // Largest early violation first.
  Remedy remedy{};
  std::optional<FirstSaving> first_saving{};  // If it is known better than the result knows it.
};

}  // namespace pfsddp
