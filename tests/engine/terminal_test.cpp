// A problem that is split, with its head ending in the whole's policy, against the whole's extensive form.
#include <doctest/doctest.h>

#include "engine/run/solve.hpp"
#include "formats/policy_reuse.hpp"
#include "random_problem.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::test {
namespace {

Problem head_of(const Problem& whole, int stages, const formats::PolicyFile& file) {
  Problem head = whole;
  head.stages.resize(stages);
  head.discount_after = whole.stages[stages].discount;
  std::vector<int> nodes;
  for (Outcome& outcome : head.stages.back().outcomes) nodes.push_back(std::exchange(outcome.node, 0));
  std::vector<StateFormula> states;
  for (const ColumnIndex column : head.stages.back().outgoing) states.push_back({{{column, 1}}});
  end_in(cuts_before(file, whole.stages[stages].number, 1).value(), states, nodes, head);
  return head;
}

void check_same_optimum(const Problem& whole, const Evaluation& optimum, const Result& split) {
  const auto equals = [](double value) { return doctest::Approx(value).epsilon(2e-5); };
  REQUIRE(split.stop == Stop::converged);
  REQUIRE(split.evaluation->tiers.size() >= optimum.tiers.size() - 1);
  CHECK(split.evaluation->cost == equals(optimum.cost));
  for (int tier = 0; tier < count(optimum.tiers); ++tier) {
    // The last tier is absent if the head has none of its rows, and no cut speaks of it.
    const TierViolation found =
        tier < count(split.evaluation->tiers) ? split.evaluation->tiers[tier] : TierViolation{};
    CHECK(found.expected == equals(optimum.tiers[tier].expected));
    if (whole.measure == ViolationMeasure::worst) CHECK(found.worst == equals(optimum.tiers[tier].worst));
  }
}

TEST_CASE("a head that ends in the whole's policy has the whole's violation and cost, wherever it is split") {
  int splits = 0, violating = 0, with_induced = 0, with_worst = 0;
  const int seeds = testing::is_sanitized ? 36 : 300;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Recipe recipe = recipe_for(seed);
    recipe.markov = seed % 5 < 2;
    recipe.risk = seed % 7 == 0;
    recipe.most_tiers = 1 + seed % 11 % 3;
    recipe.most_stages = 4;
    const Problem whole = random_problem(seed, recipe);
    const Result reference = solve(whole, {.method = Method::extensive});
    if (reference.stop != Stop::converged) continue;
    const Settings exact{.gap = 1e-7, .threads = 1};
    const Result trained = solve(whole, exact);
    REQUIRE(trained.stop == Stop::converged);
    const formats::PolicyFile file{formats::card_of(whole, *trained.policy, {}), *trained.policy};
    for (int stages = 1; stages < count(whole.stages); ++stages) {
      CAPTURE(stages);
      const Problem head = head_of(whole, stages, file);
      check_same_optimum(whole, *reference.evaluation, solve(head, exact));
      check_same_optimum(whole, *reference.evaluation, solve(head, {.method = Method::extensive}));
      ++splits;
      violating += reference.evaluation->tiers.back().worst > 0 ? 1 : 0;
      with_induced += trained.policy->futures[stages].nodes.front().induced.empty() ? 0 : 1;
      with_worst += std::ranges::any_of(head.entities, &Entity::worst_only) ? 1 : 0;
    }
  }
  CHECK(splits >= seeds);
  CHECK(violating >= splits / 3);
  CHECK(with_induced >= splits / 30);
  CHECK(with_worst >= splits / 10);
}

}  // namespace
}  // namespace pfsddp::test
