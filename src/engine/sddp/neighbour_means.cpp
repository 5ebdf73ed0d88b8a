#include "engine/sddp/neighbour_means.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::engine {
namespace {

// Both were tuned on the sampled case of docs/performance.md, where half or twice as many do about as well.
constexpr int neighbours = 5;
constexpr int remembered = 40;

TrialPoint mean_of(std::span<const TrialPoint* const> points) {
  TrialPoint mean = *points.front();
  for (int n = 1; n < count(points); ++n) {
    for (int k = 0; k < count(mean.state); ++k)
      mean.state[k] += (points[n]->state[k] - mean.state[k]) / (n + 1);
    for (int k = 0; k < count(mean.budget); ++k)
      mean.budget[k] += (points[n]->budget[k] - mean.budget[k]) / (n + 1);
  }
  return mean;
}

}  // namespace

std::vector<TrialPoint> NeighbourMeans::means_for(const Policy& policy, std::vector<TrialPoint> points) {
  if (points.empty()) return points;
  std::deque<Visit>& recent = recent_[points.front().node.subproblem];

  for (TrialPoint& point : points) {
    const ValueFunction& function = policy.at(point.node);
    const double future_cost =
        function.pools[graph_.objectives.cost()].highest(lowest_point(graph_, function, point)).value;
    recent.push_front({std::move(point), std::isfinite(future_cost) ? future_cost : 0});
  }
  if (const int most = std::max(remembered, count(points)); count(recent) > most) recent.resize(most);

  std::vector<const Visit*> alike;
  std::vector<const TrialPoint*> nearest;
  for (int k = 0; k < count(points); ++k) {
    const Visit& own = recent[count(points) - 1 - k];
    alike.clear();
    for (const Visit& visit : recent) {
      if (visit.point.node == own.point.node) alike.push_back(&visit);
    }
    std::ranges::stable_sort(alike, {}, [&](const Visit* visit) {
      return std::pair(visit != &own, std::abs(visit->future_cost - own.future_cost));
    });
    nearest.clear();
    for (int n = 0; n < std::min(neighbours, count(alike)); ++n) nearest.push_back(&alike[n]->point);
    points[k] = mean_of(nearest);
  }
  return points;
}

}  // namespace pfsddp::engine
