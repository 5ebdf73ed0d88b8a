#include "engine/sddp/stopping.hpp"

namespace pfsddp::engine {
namespace {

// The counts and shares in this file are round figures. They only detect stalls and failures.

constexpr int most_failed_iterations = 8;

// Idle iterations in a row that make a stall. A sample may overlook what a pass over the whole tree would
// find.
constexpr int most_idle_on_small_tree = 4;
constexpr int most_idle_on_large_tree = 100;

}  // namespace

std::optional<Stop> StoppingRule::limit_reached() const {
  if (settings_.iterations && training_.finished_iterations >= *settings_.iterations)
    return Stop::iteration_limit;
  return stopwatch_.reason_to_stop();
}

std::optional<Stop> StoppingRule::passes_aborted(const BackwardResult& backward) const {
  return backward.failures.infeasibility ? Stop::infeasible : stopwatch_.reason_to_stop();
}

std::optional<Stop> StoppingRule::has_converged(const BackwardResult& backward,
                                                const UpperBounds& upper) const {
  if (!upper.evaluation || upper.estimate_only || upper.convergence.lacks != Lack::nothing ||
      !is_feasibility_stable(training_, backward)) {
    return std::nullopt;
  }
  return upper.evaluation->exact || !is_risk_averse(*training_.graph.problem) ? Stop::converged
                                                                              : Stop::gap_estimated;
}

bool StoppingRule::has_stalled(const BoundHistory& history) const {
  const bool small_tree = training_.configuration.small_tree;
  const bool limited = settings_.iterations || settings_.time_limit;
  if (limited && target_gap(settings_) == 0) return false;
  if (history.idle_iterations() >= (small_tree ? most_idle_on_small_tree : most_idle_on_large_tree))
    return true;
  if (limited) return false;
  return small_tree ? history.is_flat(0.75, 500, target_gap(settings_) / 100)
                    : history.is_flat(0.5, 100, target_gap(settings_) / 2);
}

std::optional<Stop> StoppingRule::test(const BackwardResult& backward, const BoundHistory& history,
                                       const std::optional<UpperBounds>& upper) {
  const std::optional<Stop> success = upper ? has_converged(backward, *upper) : std::nullopt;
  const bool refines =
      success && upper->worth_refining && history.idle_iterations() + 1 < most_idle_on_small_tree;
  if (success && !refines) return success;

  const bool failed = (backward.incomplete || evaluation_failed_) && history.idle_iterations() > 0;
  failed_iterations_ = failed ? failed_iterations_ + 1 : 0;
  evaluation_failed_ = upper && upper->solver_failed();
  if (failed_iterations_ >= most_failed_iterations) return Stop::numerical_failure;
  if (has_stalled(history)) return failed ? Stop::numerical_failure : Stop::stalled;
  return limit_reached();
}

}  // namespace pfsddp::engine
