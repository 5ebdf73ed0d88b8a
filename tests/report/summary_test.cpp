#include "report/summary.hpp"

#include <algorithm>

#include "report/csv/stage_tables.hpp"
#include "report/why/reasons.hpp"
#include "report/wording.hpp"
#include "tests/report/sample.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::report {
namespace {

using testing::Sample;
using testing::sample;

std::string text_of(const Sample& made) {
  return summary_text(made.problem, made.result);
}

Sample sampled() {
  Sample made = sample(3, 2, 2);
  made.result.evaluation->exact = false;
  made.result.evaluation->scenarios = 200;
  made.result.evaluation->cost_half_width = 1.5;
  return made;
}

TEST_CASE("numbers and ranges read easily") {
  CHECK(figure(-0.0) == "0");
  CHECK(figure(4423.0754) == "4423.08");
  CHECK(figure(-12345.678) == "-12,345.7");
  CHECK(figure(99999.99) == "100,000");
  CHECK(figure(52237559356.2) == "52,237,559,356");
  CHECK(figure(2.5e-9) == "2.5e-09");
  CHECK(percent(1e-6) == "0.0001%");
  CHECK(percent(0.99999) == ">99.9%");
  CHECK(percent(1) == "100%");
  CHECK(ranges({1, 2, 3, 7, 9, 10}) == "1-3, 7, 9-10");
  CHECK(ranges({1, 3, 5, 7, 9, 10}) == "1, 3, ..., 9-10 (6 in all)");
}

TEST_CASE("the summary gives the verdict, then the cost, then the certainty") {
  Sample made = sample();
  violate(made, 1, 1, 1);
  violate(made, 2, 2, 3);
  violate(made, 3, 2, 4);
  CHECK(text_of(made) == R"(Hard constraints: 2 violated.
  The weighted violation is 16.
  That is unavoidable: no policy violates less.

  constraint  stages  largest  total  weighted
  river[P2]   2-3           4      7        14
  river[P1]   1             1      1         2
  Largest (in one stage) and total are in each constraint's own units.

Cost: 30
  fuel  24
  fees   6

Status: converged.
  evaluation  exact
  bound       the optimum is at least 30
  gap         0%
  run         method pf, 4 iterations, 0.00 s
)");
}

TEST_CASE("a large system is folded, and the folded line still adds up") {
  Sample made = sample(66, 147);
  for (int plant = 1; plant <= 147; ++plant) {
    for (int stage = 1; stage <= 66; stage += 2) violate(made, stage, plant, plant > 137 ? 5 : 1);
  }
  const std::string text = text_of(made);
  CHECK(std::ranges::count(text, '\n') < 32);
  CHECK_HAS(text, "river[P147]");
  CHECK_HAS(text, "137 more of river  1, 3, ..., 65 (33 in all)        1   4521      9042");
}

TEST_CASE("a limit or a stall is never called convergence") {
  for (const Stop stop :
       {Stop::iteration_limit, Stop::time_limit, Stop::stalled, Stop::too_noisy, Stop::interrupted}) {
    Sample made = sample();
    made.result.stop = stop;
    CHECK_HAS(text_of(made), "Status: not converged");
  }
}

TEST_CASE("a violation is called unavoidable only as far as that is proven") {
  Sample made = sample();
  violate(made, 1, 1, 5);
  made.result.tiers.front().settled = false;
  made.result.tiers.front().least = 4;
  CHECK_HAS(text_of(made), "at least 4 is unavoidable");
  CHECK_HAS(text_of(made), "holds only at the violation found so far");
  CHECK_LACKS(text_of(made), "no policy violates less");
  made.result.tiers.front().least = 0;
  CHECK_HAS(text_of(made), "None of it is proven unavoidable");
}

TEST_CASE("a sample speaks only for itself") {
  Sample made = sampled();
  CHECK_HAS(text_of(made), "all met in 200 sampled scenarios");
  CHECK_HAS(text_of(made), "Expected cost: 30 +/- 1.5 (95% interval)");
  made.result.evaluation->tiers.front().worst = 5;
  CHECK_HAS(text_of(made), "An unlikely one has a weighted violation of 5");
  made.result.evaluation->tiers.front().worst = 0;
  made.result.tiers.front().least = 3;
  CHECK_HAS(text_of(made), "but not in every scenario");
  violate(made, 2, 1, 8, 0.25);
  CHECK_HAS(text_of(made), "1 violated in 200 sampled scenarios");
  CHECK_HAS(text_of(made), "16 in the worst scenario found");
  CHECK_HAS(text_of(made), "25%");
  CHECK_LACKS(text_of(made), "no policy violates less");
  made.result.evaluation->cost_half_width = infinity;
  CHECK_HAS(text_of(made), "no interval");
}

TEST_CASE("what only the search for the worst path found is listed apart, and changes no mean") {
  Sample made = sampled();
  violate(made, 2, 1, 8, 0.25);
  const auto search = [&](int stage, int plant, double amount) {
    const EntityIndex entity = made.problem.stages[stage - 1].rows[RowIndex(plant)];
    made.result.evaluation->witnesses[entity].largest[{stage - 1, RowIndex(plant)}] = amount;
  };
  search(2, 1, 9);
  search(3, 1, 11);
  search(1, 2, 5);
  const std::string text = text_of(made);
  CHECK_HAS(text, "1 violated in 200 sampled scenarios, and 1 more in the search for the worst path.");
  CHECK_HAS(text, "  river[P1]   2             8           2         4     25%\n  Largest");
  CHECK_HAS(text, R"(no part in the means:
  constraint  stages  largest
  river[P2]   1             5
  river[P1]   3            11
)");
  const std::string csv = csv_text(Table::violations, made.problem, *made.result.evaluation, {});
  CHECK(csv.substr(csv.find('\n') + 1) ==
        "2,river,P1,2,0,8,0.25,2,evaluation,9\n3,river,P1,0,0,11,0,2,search,11\n1,river,P2,0,0,5,0,2,search,"
        "5\n");
}

TEST_CASE("a folded list of rivals stands for several, and a trade always names its cause") {
  Sample made = sample(1, 13, 2);
  violate(made, 1, 1, 50);
  const auto river = [&](int plant) { return made.problem.stages[0].rows[RowIndex(plant)]; };
  const auto text_with = [&](int rivals, double added, double added_to_worst) {
    Attribution attribution{.entity = river(1),
                            .examined = true,
                            .violation = 100,
                            .traded = 100,
                            .added_to_worst = added_to_worst};
    for (int k = 0; k < rivals; ++k) attribution.rivals.push_back({river(2 + k), added});
    return violation_reasons_text(made.problem, made.result, {.violations = {attribution}}, false);
  };
  CHECK_HAS(text_with(0, 0, 4), "was traded against the worst scenario.");
  CHECK_HAS(text_with(1, 4, 4), "was traded against river[P2], for the sake of the worst scenario.");
  CHECK_HAS(text_with(1, 400, 4), "was traded against river[P2].");
  CHECK_HAS(text_with(1, 400, 4), "4 to the worst scenario");
  CHECK_HAS(text_with(11, 20, 0), "20 to river[P12]");
  CHECK_HAS(text_with(12, 20, 0), "40 in all to 2 more hard constraints");
}

TEST_CASE("under a penalty the bound and the gap say what they include") {
  Sample made = sample();
  violate(made, 1, 1, 5);
  made.result.method = Method::penalty;
  made.result.tiers.clear();
  made.result.cost_bound = made.result.evaluation->penalized_cost = 130;
  const std::string text = text_of(made);
  CHECK_HAS(text, "Cost: 30, without penalties");
  CHECK_HAS(text, "the optimum with penalties is at least 130");
  CHECK_HAS(text, "0%, with penalties");
  CHECK_LACKS(text, "unavoidable");
}

TEST_CASE("an unproven bound, a missing gap and a missing evaluation are not papered over") {
  Sample made = sample();
  made.result.cost_bound_proven = false;
  CHECK_HAS(text_of(made), "NOT PROVEN");
  CHECK_LACKS(text_of(made), "at least");
  made.result.gap.reset();
  made.result.evaluation.reset();
  CHECK_LACKS(text_of(made), "gap");
  CHECK_HAS(text_of(made), "Hard constraints: unknown");
  made.result.tiers.front().least = 2;
  CHECK_HAS(text_of(made), "they cannot all be met");
}

TEST_CASE("under a risk measure the figure is named as nested or as a mean") {
  Sample made = sampled();
  made.problem.stages[1].risk = {0.5, 0.5};
  CHECK_HAS(text_of(made), "plain means over the scenarios");
  CHECK_HAS(text_of(made), "unknown: a plain mean cannot be compared with a risk-adjusted bound");
  CHECK_FALSE(gap_of(made.problem, made.result, {}));
  made.result.evaluation->exact = true;
  CHECK_HAS(text_of(made), "Risk-adjusted cost: 30");
  CHECK_HAS(text_of(made), "The total is the nested risk measure");
}

TEST_CASE("a maximised model earns, and its parts are discounted") {
  Sample made = sample(2);
  made.problem.sense = Sense::maximize;
  made.problem.stages[1].discount = 0.5;
  CHECK_HAS(text_of(made), "Earnings: 20\n  fuel  12\n  fees   3\n");
  CHECK_HAS(text_of(made), "at most 20");
}

TEST_CASE("a random weight counts as it fell in the scenarios") {
  Sample made = sample(1, 1, 2);
  made.problem.stages[0].outcomes[1].changes = {{Field::weight, 1, 10}};
  violate(made, 1, 1, 4, 0.5);
  made.result.evaluation->stages[0].weighted_violation[RowIndex(1)] = 13;
  CHECK_HAS(text_of(made), " 13     50%");
}

TEST_CASE("a policy that cannot yet satisfy the constraints is given as the reason for no evaluation") {
  Sample made = sample();
  made.result.evaluation.reset();
  CHECK_LACKS(text_of(made), "cannot yet satisfy");
  made.result.policy_breaks_constraints = true;
  CHECK_HAS(text_of(made), "cannot yet satisfy the constraints");
}

TEST_CASE("given scenarios, and a part of the tree, support no interval, gap or proof") {
  Sample made = sampled();
  violate(made, 2, 1, 8, 0.25);
  for (const Source source : {Source::given, Source::tree}) {
    const std::string text = summary_text(made.problem, made.result, {.simulated = source});
    CHECK_HAS(text,
              source == Source::given ? "Mean cost: 30 over 200 given" : "Mean cost: 30 over 200 simulated");
    for (const char* claim : {"+/-", "unavoidable", "optimum", "  gap", "sampled"}) CHECK_LACKS(text, claim);
  }
}

TEST_CASE("a broken ordinary constraint is told apart from a violated hard constraint") {
  Sample made = sampled();
  violate(made, 3, 0, 7, 0.01);
  made.result.tiers.front().least = 0;
  made.result.evaluation->tiers.front().worst = 0;  // It counts only hard constraints.
  made.result.evaluation->infeasible_scenarios = 2;
  const std::string text =
      summary_text(made.problem, made.result, {.simulated = Source::sample, .first_infeasible = {"a\x1b"}});
  CHECK_HAS(text, "Hard constraints: all met in 200 sampled scenarios");
  CHECK_HAS(text, "Constraints: BROKEN in 2 of 200 sampled scenarios: a\\x1b, ...");
  CHECK_HAS(text, "water       3             7        0.07      1%");
  CHECK_HAS(text, "unknown: the bound is for policies that break no constraint");
}

TEST_CASE("a label cannot act on the terminal") {
  Sample made = sample();
  made.problem.entities[made.problem.stages[0].rows[RowIndex(1)]].indices = {"a\x1b[2J\rb"};
  violate(made, 1, 1, 5);
  CHECK(text_of(made).find_first_of("\x1b\r") == std::string::npos);
}

}  // namespace
}  // namespace pfsddp::report
