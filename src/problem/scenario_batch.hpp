// Given scenarios, a batch at a time. Each may bring a new outcome to every stage, and the numbers of all
// those outcomes together need not fit in memory.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "problem/problem.hpp"
#include "problem/scenario.hpp"

namespace pfsddp {

// A stage's outcomes from `first` on, which only scenarios take. The problem holds their labels and nodes,
// and its stage has every row and entry that they need, but their changes are computed on demand.
struct DeferredOutcomes {
  int first = 0;
  std::function<std::vector<Change>(int outcome)>
      changes_of{};  // Empty if none is deferred. Not thread-safe.
};

// A copy of a problem that holds, of the deferred outcomes, only those of some scenarios.
class ScenarioBatch {
 public:
  // `deferred` has an item for each stage. Both must outlive the batch.
  ScenarioBatch(const Problem& whole, std::span<const DeferredOutcomes> deferred);

  // Replaces the batch by the first of `waiting`: at least one, and as many as have about `most_changes`.
  void take(std::span<const Scenario> waiting, std::size_t most_changes);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] std::span<const Scenario> scenarios() const { return scenarios_; }

  // The whole problem's number for an outcome of the batch's. A negative one stays as it is.
  [[nodiscard]] int outcome_in_whole(int stage, int outcome) const;

 private:
  const Problem& whole_;
  std::span<const DeferredOutcomes> deferred_;
  Problem problem_;
  std::vector<Scenario> scenarios_;
  std::vector<std::vector<int>> taken_;  // By stage: the deferred outcomes of the batch, in its order.
};

}  // namespace pfsddp
