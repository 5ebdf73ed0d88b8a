// Cuts and lists of values, written as algebra in the model's names.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/types/trace.hpp"

namespace pfsddp::report {

struct NamedValue {
  std::string name{};
  double value = 0;
};

// The trace's names for the future feasibility functions and the future cost function.
struct FutureLabels {
  const Problem& problem;
  bool worst_first = false;  // The expected violation is only the second objective.
  bool maximize = false;

  [[nodiscard]] std::string name(trace::ObjectiveKind goal, int tier = 0) const;
  // `[priority 2]`, or nothing if there is one tier.
  [[nodiscard]] std::string tag(int tier) const;
};

// The incoming states of a stage, with one value each.
std::vector<NamedValue> by_state(const Problem& problem, int stage, std::span<const double> values);

// Without those that are 0, or are only rounding error beside the largest.
std::vector<NamedValue> significant(std::vector<NamedValue> values);

// `volume = 10, release = 5`. Of many, the first few.
std::string assignments(const std::vector<NamedValue>& values);

// `future_violation >= 10 - volume`; for an induced constraint, `volume <= 1000`.
std::string cut_text(const Problem& problem, const FutureLabels& futures, const trace::Cut& cut);

}  // namespace pfsddp::report
