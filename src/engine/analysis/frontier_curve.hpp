// The points of a frontier that are known so far, and where the next one should be sought.
//
// The least cost is convex in the violation. So the points that minimise cost + price x violation, for any
// prices, lie on it. Between two of them, it lies below their chord, and above the bound that the cuts give.
// The next price is the slope of a chord that is still far from that bound.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/graph/units.hpp"
#include "engine/types/frontier.hpp"

namespace pfsddp::engine {

class FrontierCurve {
 public:
  FrontierCurve(const Problem& problem, double gap);

  // The result of a run at that price. The first is that of the least violation. Each has an evaluation.
  void add(double price, Result result);

  // The slope of a chord that is not within the gap of `bound`, and has not been tried. If there is `room`
  // for all the points that are still needed, it is the slope nearest to the last price, from which the LPs
  // need the fewest pivots. Otherwise it is that of the furthest chord.
  [[nodiscard]] std::optional<double> next_price(std::span<const Frontier::Corner> bound, int room) const;

  // The largest distance of any point or chord from `bound`, relative to the cost.
  [[nodiscard]] std::optional<double> distance_from(std::span<const Frontier::Corner> bound) const;

  [[nodiscard]] double last_violation() const { return points_.back().point.violation; }
  [[nodiscard]] int size() const { return count(points_); }

  // The last point gets `last_price`.
  [[nodiscard]] std::vector<FrontierPoint> finish(double last_price) &&;

 private:
  struct Known {
    FrontierPoint point;
    std::map<EntityIndex, double> violations;  // The mean weighted one of each hard constraint of the tier.
  };

  [[nodiscard]] double slope(const FrontierPoint& from, const FrontierPoint& to) const;
  [[nodiscard]] double size_of_cost(const FrontierPoint& one, const FrontierPoint& other) const;
  [[nodiscard]] double chord_distance(int from, std::span<const Frontier::Corner> bound) const;
  void drop_points_above_the_curve();

  const Problem& problem_;
  Units units_;
  double sign_;  // Times a cost, it gives what is minimised.
  double gap_;
  std::vector<Known> points_;  // By violation.
  std::vector<double> tried_;  // Prices.
};

}  // namespace pfsddp::engine
