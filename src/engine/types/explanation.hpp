// Why a run's rules are violated, or were. Violations are weighted unless said otherwise, and stages are
// indices into Problem::stages.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp {

// What lowering one rule's violation would add to another's.
struct Rival {
  EntityIndex entity{};
  double added = 0;
};

// A rule's violation, split by cause: violation = unavoidable + traded + unforced.
struct Attribution {
  EntityIndex entity{};
  // If set, every figure is of this scenario, for a planner who knows it in advance. Else they are means over
  // the whole tree.
  std::shared_ptr<const Trajectory> scenario{};
  bool examined = false;  // If not, there was no time or the solver failed, and only `violation` is known.
  // Laws that link blocks were left out, so `unavoidable`, `unavoidable + traded` and what rivals would
  // suffer are lower bounds.
  bool relaxed = false;

  double violation = 0;
  double unavoidable = 0;  // Even if no other rule counted.
  double traded = 0;       // It can go only if other rules, or the worst scenario, are violated more.
  double unforced = 0;     // Nothing that was examined forces it.

  std::vector<Rival> rivals{};  // If only the unavoidable part were left. Largest first.
  double added_to_worst = 0;    // Likewise, to the violation of the worst scenario.

  std::optional<Conflict> forced_by{};  // A minimal conflict behind `unavoidable`.
  std::optional<Conflict> traded_in{};  // One between this rule and others.
};

// A rule that an early policy violated, and the final one meets.
struct Temporary {
  EntityIndex entity{};
  std::shared_ptr<const Trajectory> scenario{};  // As the early policy went through it.
  std::vector<int> stages{};                     // Where that missed the rule.
  double largest = 0;                            // In one stage, unweighted.
  // The last iteration that missed it. None if only a policy with no cuts at all does.
  std::optional<int> last_iteration{};
  // The last stage at which the early policy could change course, and meet the rule through its first run of
  // misses with no other rule the worse for it. None if that was not examined.
  std::optional<int> act_from{};
};

// For laws that conflict: constraints to declare hard.
struct Remedy {
  std::vector<SymbolIndex> constraints{};
  bool suffices = false;  // The other laws are proven to be possible.
};

struct Explanation {
  std::vector<Attribution> violations{};  // Largest first.
  std::vector<Temporary> temporary{};     // Largest early violation first.
  Remedy remedy{};
};

}  // namespace pfsddp
