// An older policy that shows a warm start where to make its first cuts.
#pragma once

#include <cstdint>
#include <functional>

#include "problem/saved_policy.hpp"

namespace pfsddp {

struct Guide {
  // A policy that fits the problem, and decides in each stage as the old one did `shift` stages later.
  std::function<SavedPolicy(int shift)> policy{};
  int stages = 0;                // Of the old problem.
  std::int64_t paths_drawn = 0;  // In the old policy's training.
};

}  // namespace pfsddp
