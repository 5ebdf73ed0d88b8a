// The comparison's own arithmetic, on models small enough to work out by hand.
#include <cmath>

#include "compiler/compile.hpp"
#include "engine/analysis/penalties.hpp"
#include "engine/analysis/price_error.hpp"
#include "engine/run/compare.hpp"
#include "report/compare/table.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using doctest::Approx;

Problem problem_of(const std::string& model) {
  const Scratch folder;
  Compilation compilation = compile(folder.write("model.sddp", model), {});
  REQUIRE(compilation.problem);
  return std::move(*compilation.problem);
}

// Keeping the floor takes 4 units of fuel at 30 in stage 2, each of which avoids a weighted violation of 2.
// `money` and `energy` change the units.
Problem floor_model(const std::string& money = "1", const std::string& energy = "1") {
  return problem_of("stages 2; discount 0.5; param money = " + money + "; param energy = " + energy + R"(;
    state lake >= 0 initial 10; var release >= 0; var fuel >= 0;
    constraint water: lake == prev(lake) - release;
    constraint demand when t == 2: energy * (release + fuel) == energy * 10;
    hard floor when t == 2 weight 2: lake >= 4;
    minimize bill: money * 30 * fuel;)");
}

const Settings one_thread{.threads = 1};

TEST_CASE("the penalties lie on both sides of the rate at which violation pays") {
  const Comparison comparison = compare(floor_model(), one_thread);
  REQUIRE(comparison.rows.size() == 6);
  CHECK(comparison.rate->value == Approx(0.5 * 30 / 2));
  CHECK(comparison.rate->source == ExchangeRate::Source::extensive_form);
  CHECK(comparison.rows[1].penalty == 0.2);
  CHECK(comparison.rows[2].penalty == 20);
  CHECK(comparison.rows[3].penalty == 200'000);
  for (const Contender& row : comparison.rows) {
    const bool low = row.grade == Grade::low;
    CHECK(evaluation_of(row)->cost == Approx(low ? 0 : 60));
    CHECK(evaluation_of(row)->tiers.front().worst == Approx(low ? 8 : 0));
  }

  const std::vector<double> around{7.6, 7.4, 7.6};
  const Comparison given = compare(floor_model(), one_thread, around);
  REQUIRE(given.rows.size() == 5);
  CHECK(!given.rate);
  CHECK(evaluation_of(given.rows[1])->tiers.front().worst == Approx(8));
  CHECK(evaluation_of(given.rows[2])->tiers.front().worst == 0);
}

TEST_CASE("a fair penalty is the first round number at twice the rate or more") {
  using engine::penalty_at;
  CHECK(penalty_at(Grade::fair, 1) == 2);
  CHECK(penalty_at(Grade::fair, 1.01) == 5);
  CHECK(penalty_at(Grade::fair, 50 + 1e-9) == 100);
  CHECK(penalty_at(Grade::low, 0.002) == 0.00005);
  CHECK(penalty_at(Grade::huge, 1e19) == 1e20);
}

TEST_CASE("where no hard row costs anything, the rate comes from the coefficients") {
  const std::string idle = "stages 1; var x in [1, 2]; hard cap weight 4: x <= 5;";
  const Comparison priced = compare(problem_of(idle + "minimize c: 12 * x;"), one_thread);
  CHECK(priced.rate->source == ExchangeRate::Source::coefficients);
  CHECK(priced.rate->value == 3);
  CHECK(compare(problem_of(idle), one_thread).rate->value == 1);
}

// The water just meets the demand of both stages. One unit less costs 30 of fuel, and one more saves nothing.
TEST_CASE("at a kink, any price between the two marginal values is right") {
  const Problem problem =
      problem_of(R"(stages 2; state volume >= 0 initial 20; var release >= 0; var fuel >= 0;
      constraint water: volume == prev(volume) - release; constraint demand: release + fuel >= 10;
      hard river: release >= 1; discount 0.5; minimize cost: 30 * fuel;)");
  const engine::PriceRanges ranges = engine::price_ranges(problem, problem.measure, {});
  const RowIndex demand(1);
  CHECK(ranges.at(0)[demand].min == Approx(0));
  CHECK(ranges.at(0)[demand].max == Approx(15));
  CHECK(ranges.at(1)[demand].max == Approx(30));

  const Comparison comparison = compare(problem, one_thread);
  CHECK(comparison.prices_ranged);
  CHECK(comparison.pf().price_error == 0);
}

TEST_CASE("the price error weighs each dual by what its row carries, in any units") {
  for (const Problem& problem : {floor_model(), floor_model("1e6", "0.001")}) {
    const Comparison comparison = compare(problem, one_thread);
    CHECK(comparison.extensive_form().price_error == 0);
    CHECK(comparison.pf().price_error == 0);

    // All prices are 30. The water rows carry 20 and 0.5 x 20, and the demand row 0.5 x 10.
    Contender doubled = comparison.extensive_form();
    doubled.price_errors.clear();
    doubled.result->evaluation->stages[1].changes.back().rows[RowIndex(1)].mean *= 2;
    engine::measure_prices(problem, comparison.extensive_form(), *doubled.result, doubled);
    CHECK(*doubled.price_error == Approx(0.5 * 300 / (20 * 15 + 0.5 * 20 * 30 + 0.5 * 300)));
    REQUIRE(doubled.price_errors.size() == 2);
    CHECK(doubled.price_errors[0].error == 0);
    CHECK(doubled.price_errors[1].error == Approx(1));
  }
}

// With 3 in the lake, the floor is short whatever is done. More water then saves no money, and 2 of
// violation.
TEST_CASE(
    "where violation is unavoidable, a penalty is charged for what it adds to a price, and pf for nothing") {
  const Problem problem = problem_of(R"(stages 2; state lake >= 0 initial 3; var release >= 0; var fuel >= 0;
    constraint water: lake == prev(lake) - release; constraint demand: release + fuel == 10;
    hard floor when t == 2 weight 2: lake >= 4; minimize bill: 30 * fuel;)");
  const std::vector<double> penalty{100};
  const Comparison comparison = compare(problem, one_thread, penalty);
  CHECK(comparison.pf().price_error == 0);
  CHECK(comparison.rows[1].has_whole_prices);
  // Each water row carries 6 and is priced at 200, and each demand row carries 10 at the right price of 30.
  CHECK(*comparison.rows[1].price_error == Approx(2 * 6 * 200.0 / (2 * 10 * 30)));
  CHECK_FALSE(compare(problem, {.gap = 0, .iterations = 1, .threads = 1}, penalty).pf().has_whole_prices);
}

const std::string long_horizon = R"(stages 40; random load in {0, 10};
  var made >= 0; hard serve: made >= load; minimize making: 3 * made;)";

TEST_CASE("on a large tree all methods meet the same scenarios") {
  const Comparison comparison =
      compare(problem_of(long_horizon), {.iterations = 3, .threads = 1, .simulations = 50});
  CHECK(comparison.extensive_form().result->stop == Stop::too_large);
  CHECK(comparison.sample == 50);
  CHECK(comparison.rate->source == ExchangeRate::Source::pf);
  CHECK(comparison.rate->value == Approx(3));

  // A low penalty leaves unserved just what the others make, so the differences mirror pf's own sample.
  const Evaluation& pf = *evaluation_of(comparison.pf());
  const Contender& low = comparison.rows[1];
  CHECK(pf.cost_half_width > 0);
  CHECK(evaluation_of(low)->tiers.front().expected == Approx(pf.cost / 3));
  CHECK(low.extra_cost->mean == Approx(-pf.cost));
  CHECK(low.extra_cost->half_width == Approx(pf.cost_half_width));
  CHECK(low.extra_violation->mean == Approx(pf.cost / 3));
  CHECK(comparison.rows[2].extra_cost->half_width == 0);
  CHECK(!low.price_error);
}

TEST_CASE("a method that has no limit runs out of patience, and the table goes on") {
  const Problem problem = floor_model();
  const Comparison comparison = compare(problem, one_thread, {}, {}, 0);
  CHECK(!comparison.interrupted);
  for (int k = 1; k < count(comparison.rows); ++k) CHECK(comparison.rows[k].result->stop == Stop::time_limit);
  CHECK_HAS(report::comparison_text(problem, comparison), "  time limit");

  const Comparison counted = compare(problem, {.iterations = 9, .threads = 1}, {}, {}, 0);
  CHECK(counted.pf().result->stop == Stop::converged);
}

TEST_CASE("an interruption keeps the rows that are done") {
  const Problem problem = floor_model();
  int turn = 0;
  const Comparison comparison = compare(problem, one_thread, {},
                                        {.on_start = [&](const Contender&, int now, int) { turn = now; },
                                         .interrupted = [&] { return turn == 3; }});
  CHECK(comparison.interrupted);
  CHECK(comparison.pf().result->stop == Stop::converged);
  CHECK(comparison.rows[1].result->stop == Stop::interrupted);
  CHECK(!comparison.rows[2].result);
  CHECK_HAS(report::comparison_text(problem, comparison), "  not run\n");
}

}  // namespace
}  // namespace pfsddp::testing
