#include "engine/sddp/smoothing.hpp"

#include <algorithm>
#include <cmath>

namespace pfsddp::engine {

void add_opening_trials(const PolicyGraph& graph, std::vector<TrialPoint>& means, Trials& trials) {
  means.resize(trials.size());
  for (int t = 1; t < count(trials); ++t) {
    const Subproblem& before = graph.subproblems[t - 1];
    TrialPoint opening{graph.initial_state};
    opening.state.resize(before.outgoing.size());
    for (int k = 0; k < count(before.outgoing); ++k) {
      const double upper = before.program.column_upper[before.outgoing[k]];
      double& state = opening.state[k];
      state = std::clamp(state, before.program.column_lower[before.outgoing[k]], upper);
      // A bound so far away stands for none.
      means[t].state.push_back(upper - state < 1e4 * (1 + std::abs(state)) ? (state + upper) / 2 : state);
    }
    trials[t].push_back(std::move(opening));
  }
}

void add_running_means(std::vector<TrialPoint>& means, Trials& trials) {
  constexpr double step = 0.2;
  means.resize(trials.size());
  for (int t = 0; t < count(trials); ++t) {
    if (trials[t].empty()) continue;
    const std::vector<double>& latest = trials[t].front().state;
    if (means[t].state.empty()) means[t].state = latest;
    for (int k = 0; k < count(latest); ++k) means[t].state[k] += step * (latest[k] - means[t].state[k]);
    trials[t].push_back(means[t]);
  }
}

}  // namespace pfsddp::engine
