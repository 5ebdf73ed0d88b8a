#include "engine/analysis/frontier_curve.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/analysis/attribution.hpp"
#include "engine/graph/tolerances.hpp"

namespace pfsddp::engine {
namespace {

// A hard constraint gives way if it takes more than this share of the rise in violation. Both are round
// figures.
constexpr double share_when_exact = 1e-4;
constexpr double share_on_a_sample = 0.02;

}  // namespace

FrontierCurve::FrontierCurve(const Problem& problem, double gap)
    : problem_(problem),
      units_(choose_units(problem, 0)),
      sign_(std::copysign(1.0, units_.cost)),
      gap_(gap) {}

double FrontierCurve::slope(const FrontierPoint& from, const FrontierPoint& to) const {
  return sign_ * (from.cost - to.cost) / (to.violation - from.violation);
}

// As in the test of convergence.
double FrontierCurve::size_of_cost(const FrontierPoint& one, const FrontierPoint& other) const {
  return std::max({std::abs(one.cost), std::abs(other.cost), std::min(1.0, std::abs(units_.cost))});
}

void FrontierCurve::add(double price, Result result) {
  tried_.push_back(price);
  const Evaluation& evaluation = result.evaluation.value();
  Known added{{.violation = evaluation.tiers.back().expected,
               .cost = evaluation.cost,
               .violation_half_width = evaluation.tiers.back().half_width,
               .cost_half_width = evaluation.cost_half_width,
               .cost_bound = result.cost_bound,
               .trained_at = price,
               .stop = result.stop,
               .policy = std::move(result.policy)},
              mean_violations(problem_, evaluation)};
  std::erase_if(added.violations, [&](const auto& entry) {
    return problem_.entities[entry.first].tier != tier_count(problem_) - 1;
  });

  // Of two points with the same violation, the cheaper stays. None has less than the first.
  const FrontierPoint& point = added.point;
  const double same = tolerance::violation(units_.tiers.back(), point.violation);
  const auto place = std::ranges::find_if(
      points_, [&](const Known& known) { return known.point.violation >= point.violation - same; });
  if (place == points_.end() ||
      (place != points_.begin() && place->point.violation > point.violation + same)) {
    points_.insert(place, std::move(added));
  } else if (sign_ * (place->point.cost - point.cost) >
             tolerance::frontier_saving * size_of_cost(point, place->point)) {
    *place = std::move(added);
  }
  drop_points_above_the_curve();
}

// The rest are the corners of a convex curve that falls all the way.
void FrontierCurve::drop_points_above_the_curve() {
  std::vector<Known> kept;
  const auto adds_nothing = [&](const FrontierPoint& before, const FrontierPoint& middle,
                                const FrontierPoint& after) {
    const double chord = sign_ * before.cost - slope(before, after) * (middle.violation - before.violation);
    return chord - sign_ * middle.cost <= tolerance::frontier_saving * size_of_cost(before, after);
  };
  for (Known& known : points_) {
    if (!kept.empty()) {
      const FrontierPoint& last = kept.back().point;
      if (sign_ * (last.cost - known.point.cost) <=
          tolerance::frontier_saving * size_of_cost(last, known.point))
        continue;
    }
    while (kept.size() > 1 && adds_nothing(kept[kept.size() - 2].point, kept.back().point, known.point))
      kept.pop_back();
    kept.push_back(std::move(known));
  }
  points_ = std::move(kept);
}

// The bound is convex, so it is furthest below a chord at one of its ends or at a corner between. A last
// point without a neighbour is its own chord.
double FrontierCurve::chord_distance(int from, std::span<const Frontier::Corner> bound) const {
  if (bound.empty()) return infinity;
  const FrontierPoint& start = points_[from].point;
  const FrontierPoint& end = points_[std::min(from + 1, size() - 1)].point;
  const auto distance_at = [&](const FrontierPoint& point) {
    return sign_ * (point.cost - bound_at(bound, point.violation));
  };
  double distance = std::max({0.0, distance_at(start), distance_at(end)});
  for (const auto& [violation, cost] : bound) {
    if (violation > start.violation && violation < end.violation)
      distance =
          std::max(distance, sign_ * (start.cost - cost) - slope(start, end) * (violation - start.violation));
  }
  return distance / size_of_cost(start, end);
}

std::optional<double> FrontierCurve::next_price(std::span<const Frontier::Corner> bound, int room) const {
  struct Chord {
    double price = 0;
    double distance = 0;
  };
  std::vector<Chord> open;
  for (int k = 0; k + 1 < size(); ++k) {
    const Chord chord{slope(points_[k].point, points_[k + 1].point), chord_distance(k, bound)};
    const auto is_same = [&](double tried) {
      return std::abs(tried - chord.price) <= tolerance::frontier_price * chord.price;
    };
    if (chord.distance > gap_ && std::ranges::none_of(tried_, is_same)) open.push_back(chord);
  }
  if (open.empty()) return std::nullopt;
  std::ranges::stable_sort(open, std::greater{}, &Chord::distance);
  // Halving a chord quarters its distance, so one that is d from the bound needs about sqrt(d / gap) points.
  double needed = 0;
  for (const Chord& chord : open) needed += std::sqrt(chord.distance / gap_);
  if (needed > room) return open.front().price;
  return std::ranges::min(open, {}, [&](const Chord& chord) { return std::abs(chord.price - tried_.back()); })
      .price;
}

std::optional<double> FrontierCurve::distance_from(std::span<const Frontier::Corner> bound) const {
  double furthest = 0;
  for (int k = 0; k < std::max(1, size() - 1); ++k) furthest = std::max(furthest, chord_distance(k, bound));
  return furthest < infinity ? std::optional(furthest) : std::nullopt;
}

std::vector<FrontierPoint> FrontierCurve::finish(double last_price) && {
  std::set<EntityIndex> have_given_way;
  for (int k = 0; k + 1 < size(); ++k) {
    Known& from = points_[k];
    const Known& to = points_[k + 1];
    from.point.price = slope(from.point, to.point);
    const double share = to.point.violation_half_width > 0 ? share_on_a_sample : share_when_exact;
    std::map<EntityIndex, double> rises;
    for (const auto& [entity, violation] : to.violations) {
      rises[entity] = violation - from.violations[entity];
      if (rises[entity] > share * (to.point.violation - from.point.violation) &&
          have_given_way.insert(entity).second)
        from.point.giving_way.push_back(entity);
    }
    std::ranges::stable_sort(from.point.giving_way, std::greater{},
                             [&](EntityIndex entity) { return rises[entity]; });
  }
  points_.back().point.price = last_price;
  std::vector<FrontierPoint> points;
  points.reserve(points_.size());
  for (Known& known : points_) points.push_back(std::move(known.point));
  return points;
}

}  // namespace pfsddp::engine
