// What a caller may choose about a run.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <tuple>

#include "engine/types/acceleration.hpp"
#include "problem/cycle.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp {

struct Communicator;

// Whether a policy is evaluated on the whole tree: that is small, or hardly larger than what each backward
// pass solves anyway, as with one scenario, two stages, or a tree that was listed node by node. A cycle must
// have one scenario, and its discount must vanish soon enough.
inline bool is_evaluated_whole(const Problem& problem) {
  if (problem.cycle)
    return is_deterministic(problem) &&
           cycle_length(problem) * turns_to_leave(*problem.cycle, 1e-10) <= 30'000;
  double outcomes = 0;
  for (const Stage& stage : problem.stages) outcomes += count(stage.outcomes);
  return tree_nodes(problem) <= std::max(10'000.0, 2 * outcomes);
}

// How many of the first tiers have an objective for their worst path. On a frontier the last one has none.
inline int worst_first_tiers(const Problem& problem, Method method, ViolationMeasure measure, bool frontier) {
  if (measure != ViolationMeasure::worst || method == Method::penalty || is_deterministic(problem) ||
      !has_hard_rows(problem))
    return 0;
  return tier_count(problem) - (frontier ? 1 : 0);
}

// The extensive form is refused (Stop::too_large) beyond this many rows, columns and entries together.
inline constexpr double extensive_size_limit = 20'000'000;

inline constexpr int most_solver_slots = 256;

inline constexpr double default_gap = 0.005;

// The kinds of cut on a stage with integer decisions, from cheap to dear. See stage/integer_cuts.hpp.
enum class IntegerCuts { relaxation, strengthened, lagrangian, l_shaped };

struct Settings {
  Method method = Method::pf;
  double penalty = 0;                           // Method::penalty: the price of a unit of weighted violation.
  std::optional<ViolationMeasure> violation{};  // Overrides the problem's.
  // 0 runs to a limit. Without one it is `default_gap`, but a small tree goes on to the optimum if that is
  // cheap.
  std::optional<double> gap{};
  std::optional<int> iterations{};
  std::optional<double> time_limit{};  // Seconds of training. See also `time_after_limit`.
  std::uint64_t seed = 1;
  int threads = 0;  // 0: all cores. No number depends on it.
  // Paths in a sampled evaluation; by default, as many as the stopping test needs. 0 skips the final one.
  std::optional<int> simulations{};
  std::optional<int> paths{};  // Forward paths per iteration; by default from the number of outcomes.
  std::optional<int> join{};   // Deterministic stages per LP; by default from the problem's size.
  bool plain = false;       // The textbook algorithm: one thread, one LP per stage and step, all cuts in it.
  bool best_duals = false;  // Spend a second or two, on a small tree, on the duals of the whole problem.
  const Communicator* communicator = nullptr;  // Every rank must make the same call.
  std::optional<Acceleration> turned_off{};    // For the benchmark.
  // Asks for a point of the frontier: the last tier's worst path is left free, and the objective is the cost
  // plus this price times that tier's expected violation. At an infinite price, that violation is least. A
  // finite one needs Method::extensive if there is a risk measure.
  std::optional<double> frontier_price{};
  // A simulation of a cycle follows this many steps. Without it, it estimates the whole horizon as training
  // does.
  std::optional<int> stages{};
  // Beside the relaxation's. By default, dearer ones as the cheaper stall.
  std::optional<IntegerCuts> integer_cuts{};
  bool must_violate = false;  // Some violation is known to be unavoidable. See `guards_worst_path`.

  [[nodiscard]] bool uses(Acceleration acceleration) const { return !plain && acceleration != turned_off; }
};

inline bool has_small_lps(const Problem& problem) {
  return std::ranges::all_of(problem.stages, [](const Stage& stage) { return count(stage.rows) <= 50; });
}

// A slot of the solver pool keeps one thread busy, and holds LPs of its own. There are as many as forward
// paths, and usually at least 8. But a slot's first solve at a trial point starts from another point's basis,
// and on a large LP takes twice as long as the next. So there, slots are added only while each gets ten
// outcomes.
inline int solver_slots(const Problem& problem, const Settings& settings) {
  if (settings.plain) return 1;
  const int paths = settings.paths.value_or(2);
  int fewest = 8;
  if (!has_small_lps(problem) && !is_evaluated_whole(problem) && settings.uses(Acceleration::few_slots)) {
    int outcomes = 0;
    for (const Stage& stage : problem.stages) outcomes = std::max(outcomes, count(stage.outcomes));
    fewest = std::clamp(std::min(paths, fewest) * (outcomes / 10), 2, fewest);
  }
  return std::clamp(paths, fewest, most_solver_slots);
}

inline double target_gap(const Settings& settings) {
  return settings.gap.value_or(default_gap);
}

// The seconds that the final evaluation may take on top of a time limit. Each lesser job after it, such as
// the explanation, may take half as long. The floor lets a small model finish them all under any limit.
inline std::optional<double> time_after_limit(const Settings& settings, double share = 1) {
  if (!settings.time_limit) return std::nullopt;
  return share * std::max(0.5, *settings.time_limit / 4);
}

// The settings that all ranks of one run must have alike: all but the two on which no number depends, and the
// benchmark's own. The binding names every field, so a new field does not compile until it is entered here.
inline auto shared_by_ranks(const Settings& settings) {
  const auto& [method, penalty, violation, gap, iterations, time_limit, seed, threads, simulations, paths,
               join, plain, best_duals, communicator, turned_off, frontier_price, stages, integer_cuts,
               must_violate] = settings;
  return std::tuple(method, penalty, violation, gap, iterations, time_limit, seed, simulations, paths, join,
                    plain, best_duals, frontier_price, stages, integer_cuts, must_violate);
}

}  // namespace pfsddp
