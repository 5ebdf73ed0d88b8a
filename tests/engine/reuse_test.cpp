// A policy on a changed problem, against the extensive form of that problem.
#include "engine/run/reuse.hpp"
#include "about.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <map>
#include <ranges>

#include "dice.hpp"
#include "engine/run/simulate.hpp"
#include "engine/run/solve.hpp"
#include "formats/policy_reuse.hpp"
#include "random_problem.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

enum class Edit { initial_state, early_stage, first_stages_gone, first_stage_certain, last_stage };
constexpr int edit_count = 5;

Problem problem_to_change(int seed) {
  Recipe recipe = recipe_for(seed);
  recipe.markov = seed % 7 < 3;
  recipe.risk = seed % 11 < 3;
  recipe.most_tiers = 1 + seed / 24 % 2;
  Problem problem = random_problem(seed, recipe);
  for (int t = 0; seed % 3 == 0 && t < count(problem.stages); ++t)
    problem.stages[t].discount = std::pow(0.8, t);
  return problem;
}

// Moves every right-hand side and cost of the stage, and loosens its bounds.
void shake(Stage& stage, Dice& dice) {
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    const double step = dice.between(-1, 1) / 2.0;
    stage.base.row_lower[i] += step;
    stage.base.row_upper[i] += step;
  }
  for (double& cost : stage.base.cost_coefficient) cost *= 0.5;
  for (double& constant : stage.base.cost_constant) constant -= 1;
  for (double& upper : stage.base.column_upper) upper += 3;
}

// Keeps only the outcomes that the first stage can draw, and the nodes that those lead to.
void prune_unreached(Problem& problem) {
  for (int t = 0; t < count(problem.stages); ++t) {
    Stage& stage = problem.stages[t];
    std::vector<Outcome> reached;
    std::map<int, int> outcome_of;
    std::map<int, int> node_of;
    std::vector<std::vector<Realization>> next;
    for (Realization& realization : stage.distributions | std::views::join) {
      const auto [place, is_new] = outcome_of.try_emplace(realization.outcome, count(reached));
      if (is_new) reached.push_back(stage.outcomes[realization.outcome]);
      realization.outcome = place->second;
    }
    for (Outcome& outcome : reached) {
      const auto [place, is_new] = node_of.try_emplace(outcome.node, count(next));
      if (is_new && t + 1 < count(problem.stages))
        next.push_back(problem.stages[t + 1].distributions[outcome.node]);
      outcome.node = place->second;
    }
    stage.outcomes = std::move(reached);
    if (t + 1 < count(problem.stages)) problem.stages[t + 1].distributions = std::move(next);
  }
}

void drop_first_stages(Problem& problem, int gone, Dice& dice) {
  problem.stages.erase(problem.stages.begin(), problem.stages.begin() + gone);
  const double discount = problem.stages.front().discount;
  for (Stage& stage : problem.stages) {
    stage.number -= gone;
    stage.discount /= discount;
  }
  auto& distributions = problem.stages.front().distributions;
  distributions = {distributions[dice.between(0, count(distributions) - 1)]};
  prune_unreached(problem);
}

Problem edited(Problem problem, Edit edit, Dice& dice) {
  const int last = count(problem.stages) - 1;
  if (edit == Edit::last_stage) shake(problem.stages[last], dice);
  if (edit == Edit::early_stage) shake(problem.stages[dice.between(0, std::max(0, last - 1))], dice);
  if (edit == Edit::first_stages_gone)
    drop_first_stages(problem, dice.between(std::min(1, last), last), dice);
  if (edit == Edit::first_stage_certain) {
    problem.stages.front().distributions = {{{problem.stages.front().distributions[0].back().outcome, 1}}};
    prune_unreached(problem);
  }
  for (double& value : problem.initial_state) value += edit == Edit::last_stage ? 0 : dice.between(-2, 6);
  return problem;
}

// Bounds are ordered like the objectives: a later one holds only where the earlier ones are tight.
void check_bound(const Problem& problem, const Result& found, const Result& optimum) {
  const auto slack = [](double value) { return 1e-6 * (1 + std::abs(value)); };
  if (found.violation_bound())
    CHECK(*found.violation_bound() <= optimum.tiers.front().least + slack(optimum.tiers.front().least));
  if (!found.cost_bound || (has_hard_rows(problem) && !found.violation_settled())) return;
  const double sign = problem.sense == Sense::minimize ? 1 : -1;
  CHECK(sign * *found.cost_bound <= sign * optimum.evaluation->cost + slack(optimum.evaluation->cost));
}

void check_optimum(const Problem& problem, const Result& found, const Result& optimum) {
  REQUIRE(found.stop == optimum.stop);
  if (optimum.stop != Stop::converged) return;
  for (int tier = 0; tier < tier_count(problem); ++tier) {
    CHECK(found.evaluation->tiers[tier].expected == about(optimum.evaluation->tiers[tier].expected));
    if (problem.measure == ViolationMeasure::worst)
      CHECK(found.evaluation->tiers[tier].worst == about(optimum.evaluation->tiers[tier].worst));
  }
  CHECK(found.evaluation->cost == about(optimum.evaluation->cost));
  const double sign = problem.sense == Sense::minimize ? 1 : -1;
  for (const Iteration& iteration : found.history) {
    if (iteration.cost_bound)
      CHECK(sign * *iteration.cost_bound <=
            sign * optimum.evaluation->cost + 1e-5 * (1 + std::abs(optimum.evaluation->cost)));
  }
}

std::optional<formats::PolicyFile> trained_file(const Problem& problem, int join) {
  Result trained = solve(problem, {.gap = 1e-7, .threads = 1, .join = join});
  if (trained.stop != Stop::converged) return std::nullopt;
  return formats::PolicyFile{formats::card_of(problem, *trained.policy, {}), std::move(*trained.policy)};
}

TEST_CASE(
    "after any change that is accepted, the resumed run matches the extensive form, and no bound passes it") {
  std::array<int, edit_count> accepted{};
  int violated = 0;
  int became_deterministic = 0;
  const int seeds = testing::is_sanitized ? 72 : 1200;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    const Problem before = problem_to_change(seed);
    const std::optional<formats::PolicyFile> file = trained_file(before, 1 + seed / 5 % 2);
    if (!file) continue;
    Dice dice(seed);
    const auto edit = static_cast<Edit>(seed % edit_count);
    const Problem after = edited(before, edit, dice);
    std::optional<ReusedPolicy> reused = reuse_policy(*file, after);
    if (edit == Edit::last_stage) CHECK_FALSE(reused);
    if (edit == Edit::initial_state) CHECK(reused);
    if (!reused) continue;
    ++accepted.at(static_cast<int>(edit));
    adapt_cuts(after, *reused);
    REQUIRE_FALSE(misfit(reused->policy, after));

    const Result optimum = solve(after, {.method = Method::extensive});
    check_optimum(after, solve(after, {.gap = 1e-7, .threads = 1}, {}, &reused->policy), optimum);
    if (optimum.stop != Stop::converged) continue;
    rebuild_early_cuts(after, *reused, {.threads = 1});
    const Result simulated = simulate(after, reused->policy, {.threads = 1});
    if (simulated.stop == Stop::simulated) check_bound(after, simulated, optimum);
    violated += optimum.evaluation->tiers.front().worst > 0 ? 1 : 0;
    became_deterministic += !is_deterministic(before) && is_deterministic(after) ? 1 : 0;
  }
  for (int edit = 0; edit + 1 < edit_count; ++edit) CHECK(accepted.at(edit) >= seeds / 20);
  CHECK(violated >= seeds / 20);
  CHECK(became_deterministic >= seeds / 120);
}

TEST_CASE("a warm start matches the extensive form, whatever has changed") {
  int started = 0;
  const int seeds = testing::is_sanitized ? 50 : 400;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    const Problem before = problem_to_change(seed);
    Dice dice(seed);
    Problem first = before;
    Problem second = edited(before, static_cast<Edit>(seed % edit_count), dice);
    if (seed % 2 == 0) std::swap(first, second);  // So that stages are also added.
    const std::optional<formats::PolicyFile> file = trained_file(first, 1 + seed / 5 % 2);
    if (!file) continue;
    shake(second.stages.back(), dice);
    REQUIRE(can_guide(*file, second));
    const Guide guide{[&](int shift) {
                        SavedPolicy policy = guiding_policy(*file, second, shift);
                        CHECK_FALSE(misfit(policy, second));
                        return policy;
                      },
                      file->model.stages(), file->policy.paths_drawn};
    const Result warm = solve(second, {.gap = 1e-7, .threads = 1}, {}, nullptr, &guide);
    check_optimum(second, warm, solve(second, {.method = Method::extensive}));
    started += warm.warm_start && warm.warm_start->paths > 0 ? 1 : 0;
  }
  CHECK(started >= seeds / 2);
}

}  // namespace
}  // namespace pfsddp::test
