// Policies that release 0.1.0 saved, with the figures of its own simulation of each.
#include <fmt/core.h>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

struct Released {
  const char* policy;
  const char* model;
  int iterations;
  int scenarios;
  double cost_bound, cost, worst_violation, expected_violation;
};

constexpr Released released[] = {
    {"worst", "two_sites", 4, 2, 15, 15, 5, 5},
    {"expected", "two_sites", 2, 2, 10, 10, 10, 1},
    {"budgets", "reservoir", 4, 9, 8500, 8500, 20, 2.22222222222},
    {"paper", "reservoir", 4, 9, 8500, 8500, 20, 2.22222222222},
    {"penalty", "reservoir", 4, 9, 8655.55555556, 8500, 20, 2.22222222222},
    {"markov", "battery", 10, 99, 1149.54926222, 1149.54926222, 0, 0},
    {"joined", "warehouse", 2, 1, 177.535604, 177.535604, 37.5, 37.5},
    {"blocks", "two_rivers", 2, 1, 20, 20, 8, 8},
    {"induced", "empty_by_end", 2, 1, 850000, 850000, 0, 0},
    {"normal", "normal", 10, 176, 101.799451332, 101.799451332, 62.7319997605, 0.554415031964},
    {"lognormal", "lognormal", 5, 36, 75.625534092, 75.625534092, 14.0149867682, 0.9575178991},
    {"rounded", "price_walk", 8, 16, 140.5, 140.5, 0, 0},
};

// `command` ends in the option that takes the policy.
ParsedJson document_of(const Shell& shell, const char* command, const Released& saved) {
  const Run run =
      shell.run(fmt::format("pfsddp {1} '{0}/policies/{2}.json' '{0}/models/{3}.sddp' --threads 1 --json",
                            PFSDDP_SOURCE_DIR "/tests/released", command, saved.policy, saved.model));
  REQUIRE_MESSAGE(run.exit == 0, run.err);
  return run.json();
}

doctest::Approx about(double value) {
  return doctest::Approx(value).epsilon(1e-7);
}

void check_figures(const ParsedJson& document, const Released& saved) {
  CHECK(document.number("/scenarios") == saved.scenarios);
  CHECK(document.number("/cost/bound") == about(saved.cost_bound));
  CHECK(document.number("/cost/value") == about(saved.cost));
  CHECK(document.number("/violation/worst") == about(saved.worst_violation));
  CHECK(document.number("/violation/expected") == about(saved.expected_violation));
}

TEST_CASE_FIXTURE(Shell, "a released policy loads, and simulates to the released figures") {
  for (const Released& saved : released) {
    INFO(std::string(saved.policy));
    const ParsedJson document = document_of(*this, "simulate --policy", saved);
    check_figures(document, saved);
    CHECK(document.number("/policy/iterations") == saved.iterations);
  }
}

TEST_CASE_FIXTURE(Shell, "training goes on from a released policy, with its cuts") {
  for (const Released& saved : released) {
    INFO(std::string(saved.policy));
    const ParsedJson document = document_of(*this, "solve --gap 0 --iterations 1 --resume", saved);
    check_figures(document, saved);
    CHECK(document.number("/policy/iterations") == saved.iterations + 1);
  }
}

}  // namespace
}  // namespace pfsddp::testing
