#include "problem/scenario_batch.hpp"

#include <algorithm>
#include <map>

#include "problem/cycle.hpp"

namespace pfsddp {
namespace {

// The outcomes that the scenarios take in that stage, each time that they come to it.
std::vector<int*> outcomes_in(const Problem& problem, int stage, std::span<Scenario> scenarios) {
  std::vector<int*> taken;
  for (Scenario& scenario : scenarios) {
    const int steps = count(scenario.outcomes);
    const int stride = is_in_cycle(problem, stage) ? cycle_length(problem) : steps;
    for (int step = stage; step < steps; step += stride) taken.push_back(&scenario.outcomes[step]);
  }
  return taken;
}

}  // namespace

ScenarioBatch::ScenarioBatch(const Problem& whole, std::span<const DeferredOutcomes> deferred)
    : whole_(whole), deferred_(deferred), problem_(whole), taken_(whole.stages.size()) {}

void ScenarioBatch::take(std::span<const Scenario> waiting, std::size_t most_changes) {
  for (int t = 0; t < count(deferred_); ++t) {
    if (!deferred_[t].changes_of) continue;
    problem_.stages[t].outcomes.resize(deferred_[t].first);
    problem_.stages[t].outcomes.shrink_to_fit();
    taken_[t].clear();
  }
  scenarios_.clear();
  std::vector<std::map<int, int>> own_number(deferred_.size());  // By stage and outcome of the whole problem.
  // A group of scenarios goes stage by stage, since a stage's params are computed anew when the stage
  // changes.
  constexpr std::size_t group = 32;
  for (std::size_t first = 0, changes = 0; first < waiting.size() && changes < most_changes; first += group) {
    const std::span<const Scenario> next = waiting.subspan(first, std::min(group, waiting.size() - first));
    scenarios_.insert(scenarios_.end(), next.begin(), next.end());
    for (int t = 0; t < count(deferred_); ++t) {
      std::vector<Outcome>& outcomes = problem_.stages[t].outcomes;
      for (int* taken : outcomes_in(whole_, t, std::span(scenarios_).subspan(first))) {
        int& outcome = *taken;
        if (!deferred_[t].changes_of || outcome < deferred_[t].first) continue;
        const auto [known, is_new] = own_number[t].try_emplace(outcome, count(outcomes));
        if (is_new) {
          outcomes.push_back(whole_.stages[t].outcomes[outcome]);
          outcomes.back().changes = deferred_[t].changes_of(outcome);
          taken_[t].push_back(outcome);
          changes += outcomes.back().changes.size() + sizeof(Outcome) / sizeof(Change);
        }
        outcome = known->second;
      }
    }
  }
}

int ScenarioBatch::outcome_in_whole(int stage, int outcome) const {
  const DeferredOutcomes& deferred = deferred_[stage];
  return deferred.changes_of && outcome >= deferred.first ? taken_[stage][outcome - deferred.first] : outcome;
}

}  // namespace pfsddp
