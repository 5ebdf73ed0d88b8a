// Adjusts the safeguards (policy/safeguards.hpp) to what each iteration shows. The paper needs none of this.
#pragma once

#include <functional>
#include <optional>

#include "engine/sddp/forward_pass.hpp"

namespace pfsddp::engine {

// Asked at most once, when the cuts keep failing to bound some LP: is the problem itself unbounded?
using UnboundedTest = std::function<std::optional<Conflict>()>;

struct Tuning {
  bool changed = false;                 // The iteration added a cut, or a safeguard was adjusted.
  std::optional<Conflict> unbounded{};  // What grows without end, if the problem has proved unbounded.
};

class SafeguardTuner {
 public:
  // `so_far` are the failures of the whole run.
  SafeguardTuner(TrainingState& training, double gap, const Failures& so_far, UnboundedTest unbounded_test)
      : training_(training),
        seeks_gap_(gap > 0),
        so_far_(so_far),
        unbounded_test_(std::move(unbounded_test)) {}

  Tuning update(const Sample& sample, const BackwardResult& backward);

 private:
  bool tune_prices(const BackwardResult& backward);
  std::optional<Conflict> prove_unbounded();

  TrainingState& training_;
  bool seeks_gap_;
  const Failures& so_far_;
  UnboundedTest unbounded_test_;
  BackwardResult recent_{training_.graph.objectives};  // Sums over the exploring passes not yet judged.
  int exploring_passes_ = 0;
  bool has_tested_unbounded_ = false;
  int artificially_bounded_iterations_ = 0;
  bool was_idle_ = false;  // The iteration before changed nothing.
};

}  // namespace pfsddp::engine
