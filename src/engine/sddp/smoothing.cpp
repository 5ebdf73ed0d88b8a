#include "engine/sddp/smoothing.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::engine {

void Smoothing::add_opening_points(TrialPoints& points) {
  constexpr double far_away = 1e4;  // A bound at this many times the state's size stands for none.
  means_.resize(points.size());
  for (const Subproblem& before : graph_.subproblems) {
    const int t = before.successor();
    if (t == graph_.terminal()) continue;
    std::vector<double> opening = graph_.initial_state;
    opening.resize(before.outgoing.size());
    for (int k = 0; k < count(opening); ++k) {
      const double upper = before.program.column_upper[before.outgoing[k]];
      double& state = opening[k];
      state = std::clamp(state, before.program.column_lower[before.outgoing[k]], upper);
      means_[t].push_back(upper - state < far_away * (1 + std::abs(state)) ? (state + upper) / 2 : state);
    }
    points[t].push_back(trial_point(graph_, {t, 0}, std::move(opening)));
  }
}

void Smoothing::add_running_means(TrialPoints& points) {
  constexpr double step = 0.2;  // Tuned on the history case of docs/performance.md.
  means_.resize(points.size());
  for (int t = 0; t < count(points); ++t) {
    if (points[t].empty()) continue;
    const std::vector<double>& latest = points[t].front().state;
    if (means_[t].empty()) means_[t] = latest;
    for (int k = 0; k < count(latest); ++k) means_[t][k] += step * (latest[k] - means_[t][k]);
    points[t].push_back(trial_point(graph_, {t, 0}, means_[t]));
  }
}

}  // namespace pfsddp::engine
