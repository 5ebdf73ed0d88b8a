// One stage at one state, with cuts given by hand.
#include "engine/stage/stage_solver.hpp"

#include <doctest/doctest.h>

#include "engine/graph/record.hpp"
#include "engine/policy/saving.hpp"
#include "engine/stage/budget_step.hpp"
#include "engine/stage/capped_step.hpp"
#include "examples.hpp"

namespace pfsddp::test {
namespace {

using engine::Purpose;
using engine::StageResult;

// The solver of a problem's first stage, which has one state. Every number here is in the user's units.
class FirstStage {
 public:
  static constexpr int constraints = 0, violation = 2, cost = 3;

  explicit FirstStage(Problem problem, engine::OptimalityStep step_2 = engine::solve_within_budgets,
                      const engine::GraphOptions& shape = {})
      : problem_(std::move(problem)),
        graph_(engine::make_graph(problem_, shape)),
        policy_(empty_policy(graph_,
                             has_hard_rows(problem_) ? std::vector{violation, cost} : std::vector{cost},
                             initial_safeguards(graph_, true, false))),
        options_{.optimality_step = step_2},
        solver_(graph_, graph_.subproblems[0], options_) {
    if (step_2 == engine::solve_within_budgets) options_.lp.budgets = {violation};
  }

  void skip_met_tiers() { options_.skips_met_tiers = true; }

  void add_cut(int level, double intercept, double slope) {
    policy_.at({1, 0}).pools[level].add(to_scaled(graph_, 1, level, {intercept, {slope}}));
  }

  StageResult solve(double state, Purpose purpose) {
    return solver_.solve(policy_, trial_point(graph_, {}, {state / state_unit()}), 0, purpose);
  }

  [[nodiscard]] double value(const StageResult& result, int level) const {
    return result.value[level] * graph_.objectives[level].unit;
  }
  [[nodiscard]] double next_state(const StageResult& result) const {
    return result.next.state.front() * state_unit();
  }
  [[nodiscard]] SavedCut minorant(const StageResult& result, int level) const {
    return to_saved(graph_, 0, level, result.minorant[level].value());
  }
  [[nodiscard]] StageRecord record(const StageResult& result) const {
    return record_of(graph_, graph_.subproblems[0].parts[0], problem_.stages[0].base,
                     {result.primal, result.dual}, true);
  }

 private:
  [[nodiscard]] double state_unit() const { return graph_.units.column[0][ColumnIndex(0)]; }

  Problem problem_;
  engine::PolicyGraph graph_;
  engine::Policy policy_;
  engine::StageOptions options_;
  engine::StageSolver solver_;
};

// Demand is 10, and fuel costs 10. At least 6 must be released, at a weight of 2.
Problem river() {
  return Reservoir{.fuel_costs = {10, 30}, .least_release = 6, .weight = 2}.problem();
}

void check_minorant(const SavedCut& cut, double intercept, double on_state, double on_budget) {
  CHECK(cut.intercept == doctest::Approx(intercept));
  CHECK(cut.slopes.front() == doctest::Approx(on_state));
  CHECK(cut.budget_slopes[1] == doctest::Approx(on_budget));
}

TEST_CASE("step 1 finds the least violation and its slope, and step 2 the cost within it") {
  FirstStage stage(river());
  const StageResult result = stage.solve(4, Purpose::cut);
  REQUIRE(result.status == StageResult::Status::solved);
  CHECK(stage.value(result, FirstStage::violation) == doctest::Approx(4));
  check_minorant(stage.minorant(result, FirstStage::violation), 12, -2, 0);
  // More budget would save nothing, so of all the valid multipliers the margin selects zero.
  check_minorant(stage.minorant(result, FirstStage::cost), 100, -10, 0);
  CHECK(result.next.node == engine::GraphNode{1, 0});
}

TEST_CASE("the budget's multiplier is what a unit of violation would save, with or without step 1") {
  FirstStage stage(river());
  stage.skip_met_tiers();
  stage.add_cut(FirstStage::cost, 300, -30);
  // Keeping a unit of water saves 30 - 10 and violates by 2. The second solve skips step 1.
  for (int turn = 0; turn < 2; ++turn) {
    const StageResult result = stage.solve(8, Purpose::cut);
    CHECK(stage.value(result, FirstStage::violation) == 0);
    check_minorant(stage.minorant(result, FirstStage::violation), 0, 0, 0);
    check_minorant(stage.minorant(result, FirstStage::cost), 520, -30, -10);
  }
  // Where a budget of zero cannot be kept, step 1 is solved after all.
  CHECK(stage.value(stage.solve(4, Purpose::decide), FirstStage::violation) == doctest::Approx(4));
  const StageRecord record = stage.record(stage.solve(8, Purpose::report));
  CHECK(record.columns[Reservoir::release] == doctest::Approx(6).epsilon(1e-9));
  CHECK(record.duals[Reservoir::min_release] == doctest::Approx(20));
}

TEST_CASE("the budget lets cost choose among the optima of step 1, and the paper's caps do not") {
  // With 6 units for two stages, any split violates by 12. Later water is worth 30 or nothing, against 10
  // now.
  const auto kept = [](engine::OptimalityStep step_2, double later_worth) {
    FirstStage stage(river(), step_2);
    stage.add_cut(FirstStage::violation, 12, -2);
    stage.add_cut(FirstStage::cost, 300, -later_worth);
    const StageResult result = stage.solve(6, Purpose::decide);
    CHECK(stage.value(result, FirstStage::violation) == doctest::Approx(12));
    return stage.next_state(result);
  };
  CHECK(kept(engine::solve_within_budgets, 30) == doctest::Approx(6));
  CHECK(kept(engine::solve_within_budgets, 0) == doctest::Approx(0));
  CHECK(kept(engine::solve_within_caps, 30) == doctest::Approx(kept(engine::solve_within_caps, 0)));
}

TEST_CASE("a stage obeys every cut of a large pool, although few of them are rows") {
  FirstStage stage(Reservoir{.fuel_costs = {10, 30}}.problem());
  // Tangents of (y - 10)^2, whose slope is -10 at y = 5. The tangent there is optimal from 4.5 to 5.5.
  for (int k = 0; k <= 100; ++k) stage.add_cut(FirstStage::cost, 100 - k * k, 2 * (k - 10));
  CHECK(stage.value(stage.solve(8, Purpose::decide), FirstStage::cost) == doctest::Approx(70 + 25));
  stage.add_cut(FirstStage::constraints, 7, -1);
  const StageResult result = stage.solve(8, Purpose::decide);
  CHECK(stage.next_state(result) == doctest::Approx(7));
  CHECK(stage.value(result, FirstStage::cost) == doctest::Approx(90 + 9));
}

TEST_CASE("an infeasible stage gives the states that are feasible, and an elastic one decides anyway") {
  Sheet sheet(1);
  const auto [before, after] = sheet.state(0, 100);
  sheet.constraint({{before, 1}, {after, -1}}, 5, 5);
  Problem problem{.initial_state = {10}};
  add_stage(problem, {sheet});

  FirstStage stage(problem);
  const StageResult result = stage.solve(2, Purpose::decide);
  REQUIRE(result.status == StageResult::Status::infeasible);
  const SavedCut cut = stage.minorant(result, FirstStage::constraints);
  CHECK(cut.slopes.front() < 0);
  CHECK(cut.intercept / -cut.slopes.front() == doctest::Approx(5));

  FirstStage elastic(problem, engine::solve_within_budgets, {.elastic = true});
  const StageRecord record = elastic.record(elastic.solve(2, Purpose::report));
  CHECK(record.broke_constraints);
  CHECK(record.violations[RowIndex(0)] == doctest::Approx(3));
}

TEST_CASE("a stage that is unbounded for lack of cuts gives a trial point, but no minorant") {
  Sheet buy(1);
  buy.state(0, infinity, -1);
  Sheet pay(1);
  pay.constraint({{pay.state(0, infinity, 2).after, 1}, {0, -1}}, 0, 0);
  Problem problem{.initial_state = {1}};
  add_stage(problem, {buy});
  add_stage(problem, {pay});

  FirstStage stage(problem);
  const StageResult far = stage.solve(1, Purpose::cut);
  CHECK(far.artificially_bounded);
  CHECK(stage.next_state(far) > 100);
  CHECK_FALSE(far.minorant[FirstStage::cost]);
  stage.add_cut(FirstStage::cost, 0, 2);
  const StageResult bounded = stage.solve(1, Purpose::cut);
  CHECK_FALSE(bounded.artificially_bounded);
  check_minorant(stage.minorant(bounded, FirstStage::cost), 0, 0, 0);
}

}  // namespace
}  // namespace pfsddp::test
