// The independent sources of chance of a stoch file, each as a small tree over the stages.
#pragma once

#include <string>
#include <vector>

#include "formats/read/smps/stoch.hpp"

namespace pfsddp::reader::smps {

using Settings = std::vector<const Setting*>;  // Sorted by element.

// As an Outcome, of one factor.
struct FactorOutcome {
  std::string label{};
  int node = 0;
  Settings settings{};
};

// As the outcomes and distributions of a Period.
struct Level {
  std::vector<FactorOutcome> outcomes{};
  std::vector<std::vector<Realization>> distributions{};
  int nodes = 1;  // That its outcomes lead to.
  Place origin{};
};

// For each stage, the levels of the factors that draw or remember something in it, always in the same order.
// The scenarios are one factor, and each distribution is another. It must have its period.
std::vector<std::vector<Level>> levels_by_stage(const Stoch& stoch, const Timeline& time, DiagnosticLog& log);

}  // namespace pfsddp::reader::smps
