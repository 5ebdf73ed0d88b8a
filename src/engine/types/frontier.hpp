// The least cost against the expected violation of the last tier, in the model's own sense and units.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "engine/types/result.hpp"

namespace pfsddp {

struct FrontierPoint {
  double violation = 0;
  double cost = 0;
  double violation_half_width = 0;  // These two are of 95% intervals, and 0 on a small tree.
  double cost_half_width = 0;
  std::optional<double> cost_bound{};  // No policy that violates no more has a better cost.
  double price = 0;                    // What each further unit of violation saves, up to the next point.
  // The hard constraints that are violated more at the next point, for the first time. Largest rise first.
  std::vector<EntityIndex> giving_way{};
  double trained_at = infinity;  // Its Settings::frontier_price.
  Stop stop = Stop::converged;   // Of its run.
  std::optional<SavedPolicy> policy{};
};

struct Frontier {
  struct Corner {
    double violation = 0;
    double cost = 0;
  };
  enum class End {
    complete,     // The curve is known to the gap.
    point_limit,  // It has as many points as were allowed.
    unproven,     // Some run ended at a limit or failed, or samples are too noisy.
    interrupted,
  };

  // The run for the least violation, without its policy. If that has no evaluation, there are no points.
  Result first{};
  std::vector<FrontierPoint> points{};  // From the least violation on.
  std::vector<Corner> bound{};  // Of the convex curve that no policy betters, at least up to the last point.
  // How far the lines between the points may lie from that curve, relative to the cost.
  std::optional<double> gap{};
  End end = End::complete;
  bool endless = false;  // Past the last point, violation goes on saving its price for ever.
  int runs = 0;
  int iterations = 0;
  double seconds = 0;
};

// The value of a bound, which has a corner, at that violation. It is level beyond both its ends.
inline double bound_at(std::span<const Frontier::Corner> bound, double violation) {
  const auto after = std::ranges::upper_bound(bound, violation, {}, &Frontier::Corner::violation);
  if (after == bound.begin() || after == bound.end())
    return (after == bound.end() ? bound.back() : bound.front()).cost;
  const Frontier::Corner& before = after[-1];
  return before.cost +
         (after->cost - before.cost) * (violation - before.violation) / (after->violation - before.violation);
}

}  // namespace pfsddp
