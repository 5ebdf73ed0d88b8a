#include "engine/policy/representative_points.hpp"

#include <algorithm>
#include <numeric>

namespace pfsddp::engine {
namespace {

// How far the cuts of the chosen points lie below each pool, at each point.
class Shortfalls {
 public:
  Shortfalls(const PolicyGraph& graph, const ValueFunction& function, std::span<const TrialPoint> points,
             std::span<const double> tolerances) {
    for (const TrialPoint& point : points) points_.push_back(lowest_point(graph, function, point));
    for (int coordinate = 0; coordinate < count(function.pools); ++coordinate) {
      const CutPool& pool = function.pools[coordinate];
      if (pool.size() == 0 || !(tolerances[coordinate] > 0)) continue;
      Family& family = families_.emplace_back(&pool, tolerances[coordinate]);
      for (const std::vector<double>& point : points_) {
        const CutPool::Highest highest = family.highest.emplace_back(pool.highest(point));
        family.shortfall.push_back(std::max(0.0, highest.value - pool.floor()) / family.tolerance);
      }
    }
  }

  [[nodiscard]] std::vector<double> by_point() const {
    std::vector<double> sums(points_.size());
    for (const Family& family : families_)
      std::ranges::transform(sums, family.shortfall, sums.begin(), std::plus{});
    return sums;
  }

  // What the sum over all points would fall by.
  [[nodiscard]] double gain_of(int chosen) const {
    double gain = 0;
    for (const Family& family : families_) {
      for (int k = 0; k < count(points_); ++k)
        gain += family.shortfall[k] - shortfall_with(family, chosen, k);
    }
    return gain;
  }

  void choose(int chosen) {
    for (Family& family : families_) {
      for (int k = 0; k < count(points_); ++k) family.shortfall[k] = shortfall_with(family, chosen, k);
      family.shortfall[chosen] = 0;  // But for rounding, it is already.
    }
  }

 private:
  struct Family {
    const CutPool* pool = nullptr;
    double tolerance = 1;
    std::vector<CutPool::Highest> highest{};
    std::vector<double> shortfall{};
  };

  [[nodiscard]] double shortfall_with(const Family& family, int chosen, int k) const {
    if (family.shortfall[k] == 0) return 0;
    const double below =
        family.highest[k].value - family.pool->evaluate(family.highest[chosen].cut, points_[k]);
    return std::clamp(below / family.tolerance, 0.0, family.shortfall[k]);
  }

  std::vector<std::vector<double>> points_;  // In cut space.
  std::vector<Family> families_;
};

}  // namespace

// Each step tries a few candidates, which are spread over the points in proportion to their shortfalls.
std::vector<int> representative_points(const PolicyGraph& graph, const ValueFunction& function,
                                       std::span<const TrialPoint> points, std::span<const double> tolerances,
                                       int most) {
  constexpr int candidates = 6;  // A round figure.
  Shortfalls shortfalls(graph, function, points, tolerances);
  std::vector<int> chosen{0};
  shortfalls.choose(0);
  while (count(chosen) < most) {
    std::vector<double> running = shortfalls.by_point();
    std::partial_sum(running.begin(), running.end(), running.begin());
    if (!(running.back() > count(points))) break;
    std::pair<double, int> best(-1, 0);
    for (int k = 0; k < candidates; ++k) {
      const auto place = std::ranges::lower_bound(running, running.back() * (k + 0.5) / candidates);
      const int candidate = static_cast<int>(place - running.begin());
      best = std::max(best, {shortfalls.gain_of(candidate), candidate});
    }
    shortfalls.choose(chosen.emplace_back(best.second));
  }
  return chosen;
}

}  // namespace pfsddp::engine
