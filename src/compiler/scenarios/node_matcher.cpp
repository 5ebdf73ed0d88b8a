#include "compiler/scenarios/node_matcher.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::compiler {

NodeMatcher::NodeMatcher(const TrainedDraws& trained, const Vocabularies& vocabularies)
    : trained_(trained),
      vocabularies_(vocabularies),
      keys_(static_cast<int>(std::ranges::count(trained.remembered, true))) {
  for (int cell = 0; cell < count(trained.remembered); ++cell) {
    if (trained.remembered[cell]) cells_.push_back(cell);
  }
  // Nodes are numbered by their first outcome, as in enumerate_outcomes().
  for (int outcome = 0; outcome < trained.cells.size(); ++outcome) {
    const std::vector<Label> key = key_of(trained.cells[outcome]);
    if (!keys_.insert(key).is_new) continue;
    node_of_key_.push_back(count(points_));
    example_of_.push_back(outcome);
    points_.push_back(point_of(key));
  }
  for (int k = 0; k < count(cells_); ++k) {
    double least = infinity;
    double greatest = -infinity;
    for (const Point& point : points_) {
      if (point[k].is_label || !std::isfinite(point[k].value)) continue;
      least = std::min(least, point[k].value);
      greatest = std::max(greatest, point[k].value);
    }
    ranges_.push_back(least <= greatest ? Range{least, greatest} : Range{});
  }
}

int NodeMatcher::nearest(Tuple draws) {
  const std::vector<Label> key = key_of(draws);
  const auto [position, is_new] = keys_.insert(key);
  if (is_new) node_of_key_.push_back(search(point_of(key)));
  return node_of_key_[position];
}

std::vector<Label> NodeMatcher::key_of(Tuple draws) const {
  std::vector<Label> key;
  key.reserve(cells_.size());
  for (const int cell : cells_) key.push_back(draws[cell]);
  return key;
}

NodeMatcher::Point NodeMatcher::point_of(Tuple key) const {
  Point point;
  for (int k = 0; k < count(key); ++k) {
    const bool is_label = key[k].text != nullptr;
    point.push_back({is_label, is_label ? vocabularies_[cells_[k]].texts.find(key.subspan(k, 1)).value()
                                        : key[k].number});
  }
  return point;
}

NodeMatcher::Distance NodeMatcher::between(const Point& a, const Point& b) const {
  Distance distance;
  for (int k = 0; k < count(cells_); ++k) {
    if (a[k] == b[k]) continue;
    const double apart = std::abs(a[k].value - b[k].value);
    if (a[k].is_label != b[k].is_label) {
      distance.labels += vocabularies_[cells_[k]].texts.size();
    } else if (a[k].is_label) {
      distance.labels += apart;
    } else if (ranges_[k].least < ranges_[k].greatest) {
      distance.numbers += apart / (ranges_[k].greatest - ranges_[k].least);
    }
  }
  return distance;
}

int NodeMatcher::search(Point wanted) const {
  // This takes the same off the distance to every node, and keeps a far value from drowning the differences.
  for (int k = 0; k < count(wanted); ++k) {
    if (!wanted[k].is_label)
      wanted[k].value = std::clamp(wanted[k].value, ranges_[k].least, ranges_[k].greatest);
  }
  // 0.15 is as near to 0.1 as to 0.2, though not in binary.
  constexpr double rounding = 1e-12;
  int best = 0;
  Distance least = between(wanted, points_.front());
  for (int node = 1; node < count(points_); ++node) {
    const Distance distance = between(wanted, points_[node]);
    if (distance.labels > least.labels) continue;
    const bool is_tie =
        distance.labels == least.labels && std::abs(distance.numbers - least.numbers) <= rounding;
    if (is_tie ? points_[node] < points_[best]
               : distance.labels < least.labels || distance.numbers < least.numbers) {
      best = node;
      least = distance;
    }
  }
  return best;
}

}  // namespace pfsddp::compiler
