// --samples on imported problems.
#include <fmt/core.h>

#include "problem/fingerprint.hpp"
#include "tests/formats/read/support.hpp"

namespace pfsddp::testing {
namespace {

// In the last of three periods, each of 50 demands is 0, or 10 with probability 0.3, and costs 1 a unit. So
// the optimum is 150. They become known in `period`.
Import fifty_demands(const std::string& period, const ImportOptions& options) {
  std::string rows, columns, draws;
  for (int k = 0; k < 50; ++k) {
    rows += fmt::format(" G D{}\n", k);
    columns += fmt::format(" Z{0} C 1 D{0} 1\n", k);
    draws += fmt::format(" RHS D{0} 0 {1} 0.7\n RHS D{0} 10 {1} 0.3\n", k, period);
  }
  return smps(
      fmt::format("NAME\nROWS\n N C\n G A\n G B\n{}COLUMNS\n X C 1 A 1\n Y C 1 B 1\n{}ENDATA", rows, columns),
      "TIME\nPERIODS\n X A P1\n Y B P2\n Z0 D0 P3\nENDATA", "STOCH\nINDEP DISCRETE\n" + draws + "ENDATA",
      options);
}

TEST_CASE("SMPS: a Latin hypercube sample stands for 2^50 outcomes") {
  CHECK_HAS(refusal(fifty_demands("P3", {})), "--samples N");
  for (const std::string period : {"P3", "P2"}) {
    const Import imported = fifty_demands(period, {.sampling = Sampling{20, 1}});
    check_optimum(imported, 150);
    CHECK(imported.problem->sampling == Sampling{20, 1});
    CHECK(imported.problem->stages[2].outcomes.size() == 20);
    CHECK(imported.problem->stages[2].distributions.size() == (period == "P2" ? 20 : 1));
    CHECK(fingerprint(*imported.problem) !=
          fingerprint(*fifty_demands(period, {.sampling = Sampling{20, 2}}).problem));
  }
}

TEST_CASE("every format is sampled, and stays whole if the sample is no smaller") {
  for (const int size : {1, 2}) {
    const ImportOptions options{.sampling = Sampling{size, 1}};
    for (const Import& imported : {smps(shop::core, shop::time, shop::stoch, options),
                                   sof(shop::graph, options), msp(shop::problem, shop::lattice, options)}) {
      REQUIRE(imported.problem);
      const std::vector<Outcome>& outcomes = imported.problem->stages[1].outcomes;
      CHECK(count(outcomes) == size);
      CHECK(imported.problem->sampling.has_value() == (size == 1));
      check_optimum(imported, size == 1 && outcomes.front().label.ends_with("2") ? 2 : 6);
    }
  }
}

TEST_CASE("SMPS: a sample of scenarios keeps their probabilities") {
  std::string stoch = "STOCH\nSCENARIOS\n SC BIG ROOT 0.5 LATE\n B NEED 100\n";
  for (int k = 0; k < 50; ++k) stoch += fmt::format(" SC S{0} ROOT 0.01 LATE\n B NEED {0}\n", k);
  const Stage late =
      smps(shop::core, shop::time, stoch + "ENDATA", {.sampling = Sampling{10, 1}}).problem.value().stages[1];
  REQUIRE(late.outcomes.size() == 6);
  CHECK(late.outcomes.front().label == "NEED = 100");
  CHECK(late.distributions.front().front().probability == 0.5);
}

}  // namespace
}  // namespace pfsddp::testing
