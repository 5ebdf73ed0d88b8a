// Traces the least cost against the expected violation of the last tier.
#pragma once

#include <functional>

#include "engine/types/frontier.hpp"

namespace pfsddp {

inline constexpr int default_frontier_points = 20;

struct FrontierOptions {
  int most_points = default_frontier_points;  // 2 or more.
  bool keep_policies = false;
};

// Any function may be empty.
struct FrontierObserver {
  // A run is about to begin. The first has an infinite price.
  std::function<void(int run, double price)> on_start{};
  std::function<void(const Iteration&)> on_iteration{};
  std::function<bool()> interrupted{};  // Polled often, from any thread. True keeps the points found so far.
};

// Earlier tiers stay strict, and the last one's worst path is left free. The problem has hard constraints.
// The method is pf, whose runs share all their cuts, or the extensive form, which a risk measure needs.
// Limits are those of each run, and `simulations` is not 0.
Frontier trace_frontier(const Problem& problem, const Settings& settings, const FrontierOptions& options = {},
                        const FrontierObserver& observer = {});

}  // namespace pfsddp
