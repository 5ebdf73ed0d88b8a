#include "engine/sddp/integer_schedule.hpp"

#include <algorithm>

namespace pfsddp::engine {
namespace {

// An L-shaped cut raises the value of its trial state alone, so decisions turn to states that have not been
// tried. Where those never run out, the policy only gets worse, as on the unit commitment of
// docs/performance.md. Lagrangian cuts then come first, and the others wait for a stall. The count is a round
// figure.
bool has_too_many_states(const TrainingState& training) {
  constexpr int most_states = 12;
  return !training.configuration.small_tree &&
         std::ranges::any_of(training.graph.subproblems, [](const Subproblem& subproblem) {
           return count(subproblem.domains) > most_states;
         });
}

}  // namespace

IntegerSchedule::IntegerSchedule(TrainingState& training, std::optional<IntegerCuts> asked)
    : training_(training) {
  if (!has_integers(*training.graph.problem)) return;
  if (!asked) waiting_ = {Purpose::l_shaped_cut, Purpose::strengthened_cut};
  if (!asked && has_too_many_states(training)) waiting_.insert(waiting_.begin() + 1, Purpose::lagrangian_cut);
  if (asked == IntegerCuts::strengthened) training.integer_cuts = {Purpose::strengthened_cut};
  if (asked == IntegerCuts::lagrangian) training.integer_cuts = {Purpose::lagrangian_cut};
  if (asked == IntegerCuts::l_shaped) training.integer_cuts = {Purpose::l_shaped_cut};
}

// A kind has done its work once it adds no cut, or the bounds have nearly stopped. The figures are round.
bool IntegerSchedule::update(const BackwardResult& backward, const BoundHistory& history) {
  constexpr double little_change = 1e-3;
  const int window = training_.configuration.small_tree ? 2 : 5;
  const bool is_spent =
      !backward.any_cut() || (++iterations_ > window && history.is_flat(0, window, little_change));
  return is_spent && !(waiting_.size() == 1 && has_too_many_states(training_)) && add_dearer_kind();
}

bool IntegerSchedule::add_dearer_kind() {
  if (waiting_.empty()) return false;
  training_.integer_cuts.push_back(waiting_.back());
  waiting_.pop_back();
  iterations_ = 0;
  return true;
}

bool can_close_gap(const TrainingState& training) {
  const PolicyGraph& graph = training.graph;
  if (!has_integers(*graph.problem)) return true;
  const auto is_exact = [](const Domain& domain) { return domain.is_binary() || domain.is_fixed(); };
  const auto is_carried = [&](Level budget) { return training.policy.carries(graph.objectives, budget); };
  return std::ranges::count(training.integer_cuts, Purpose::l_shaped_cut) > 0 &&
         std::ranges::none_of(graph.objectives.budgets(), is_carried) &&
         std::ranges::all_of(graph.subproblems, [&](const Subproblem& subproblem) {
           return std::ranges::all_of(subproblem.domains, is_exact);
         });
}

}  // namespace pfsddp::engine
