// Cuts and lists of values, written as one would on a blackboard.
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

// What the trace calls the futures of a model.
struct Futures {
  bool worst_first = false;  // The expected violation is only the second objective.
  bool maximize = false;

  [[nodiscard]] std::string name(trace::ObjectiveKind goal) const;
};

// The incoming states of a stage, with one value each.
std::vector<NamedValue> by_state(const Problem& problem, int stage, std::span<const double> values);

// Without those that are 0, or are rounding beside the others.
std::vector<NamedValue> significant(std::vector<NamedValue> values);

// `volume = 10, release = 5`. Of many, the first few.
std::string assignments(const std::vector<NamedValue>& values);

// `future_violation >= 10 - volume`; for the laws, `volume <= 1000`.
std::string cut_text(const Problem& problem, const Futures& futures, const trace::Cut& cut);

}  // namespace pfsddp::report
