// The values that each state can have as it enters a stage, by its bounds and its integrality. A cut on a
// stage with integer decisions holds only within them.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace pfsddp {

struct Domain {
  double lower = -infinity;
  double upper = infinity;
  bool whole = false;

  [[nodiscard]] bool is_fixed() const { return lower == upper; }
  [[nodiscard]] bool is_binary() const { return whole && upper - lower == 1; }  // It has two values.
  bool operator==(const Domain&) const = default;
};

// By stage and incoming state. A state that merely carries another on, as a lag does, has that one's domain.
std::vector<std::vector<Domain>> state_domains(const Problem& problem);

}  // namespace pfsddp
