#include "engine/graph/warm_start_order.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace pfsddp::engine {
namespace {

using Points = std::vector<std::vector<double>>;

// Each outcome as a point: its change to every number that any outcome changes.
Points points_of(const Subproblem& subproblem) {
  std::map<std::pair<lp::Edit::Kind, int>, int> axes;
  for (const std::vector<lp::Edit>& edits : subproblem.edits) {
    for (const lp::Edit& edit : edits) axes.try_emplace({edit.kind, edit.position}, count(axes));
  }
  Points points(subproblem.edits.size(), std::vector<double>(axes.size()));
  for (int outcome = 0; outcome < count(points); ++outcome) {
    for (const lp::Edit& edit : subproblem.edits[outcome]) {
      const double change = edit.value - lp::value_before(subproblem.program, edit);
      if (std::isfinite(change)) points[outcome][axes[{edit.kind, edit.position}]] = change;
    }
  }
  return points;
}

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus{},
                            [](double x, double y) { return std::abs(x - y); });
}

// From the lowest outcome, each time to the nearest of the next few in height.
std::vector<int> visiting_order(const Points& points) {
  constexpr int lookahead = 8;  // A round figure, which keeps the search linear in the outcomes.
  std::vector<double> height;
  for (const std::vector<double>& point : points)
    height.push_back(std::accumulate(point.begin(), point.end(), 0.0));
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int outcome) { return height[outcome]; });
  for (auto next = order.begin() + 1; next != order.end(); ++next) {
    const auto nearest =
        std::ranges::min_element(next, next + std::min<std::ptrdiff_t>(lookahead, order.end() - next), {},
                                 [&](int outcome) { return distance(points[next[-1]], points[outcome]); });
    std::rotate(next, nearest, nearest + 1);
  }
  return order;
}

}  // namespace

void set_warm_start_orders(Subproblem& subproblem) {
  const std::vector<int> order = visiting_order(points_of(subproblem));
  std::vector<int> rank(order.size());
  for (int k = 0; k < count(order); ++k) rank[order[k]] = k;
  const auto place = [&](const Realization& realization) {
    return std::pair(subproblem.successors[realization.outcome].markov, rank[realization.outcome]);
  };
  std::vector<bool> listed(order.size());
  subproblem.warm_start_orders = subproblem.distributions;
  for (std::vector<Realization>& reordered : subproblem.warm_start_orders) {
    std::ranges::sort(reordered, {}, place);
    for (const Realization& realization : reordered) {
      if (!listed[realization.outcome]) subproblem.all_outcomes.push_back({realization.outcome, 0});
      listed[realization.outcome] = true;
    }
  }
  std::ranges::sort(subproblem.all_outcomes, {}, place);
}

}  // namespace pfsddp::engine
