#include "report/failure.hpp"

#include "tests/report/sample.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::report {
namespace {

using Kind = ConflictMember::Kind;
using testing::Sample;
using testing::sample;

Diagnostic diagnostic_of(Sample made, Stop stop, std::optional<Conflict> conflict) {
  made.result = {.stop = stop, .conflict = std::move(conflict)};
  return failure_of(made.problem, made.result).value();
}

TEST_CASE("a run with a policy has no failure") {
  const Sample made = sample();
  CHECK_FALSE(failure_of(made.problem, made.result));
}

TEST_CASE("an infeasibility names its stage, outcomes, constraints, bounds and initial values") {
  Sample made = sample(3, 2, 2);
  made.problem.stages[2].outcomes[1].changes = {{Field::column_upper, 2, 7}};
  const Conflict conflict{2,
                          1,
                          {{Kind::initial_state, 0, -1, 0},
                           {Kind::row, 0, 0, 0},
                           {Kind::row, 1, -1, 0},
                           {Kind::lower_bound, 1, -1, 3},
                           {Kind::row, 2, 1, 0},
                           {Kind::upper_bound, 2, 1, 2}}};
  const Diagnostic diagnostic = diagnostic_of(made, Stop::infeasible, conflict);
  const std::string text = render(diagnostic, false);
  CHECK(diagnostic.span.line == 4);
  CHECK_HAS(text, "in stage 3 (rain = 1)");
  CHECK_HAS(text, "it involves rain = 1 in stage 3");
  CHECK_HAS(text, "constraint water in stages 1-3");
  CHECK_HAS(text, "upper bound release <= 7 in stage 3");
  CHECK_HAS(text, "initial value volume = 40");
  CHECK_LACKS(text, "rain = 0");  // It changes no number of the conflict.
  CHECK_HAS(diagnostic.help, "`hard`");
}

TEST_CASE("a conflict of thousands of rows is folded") {
  Conflict conflict{65};
  for (int t = 0; t < 66; ++t) {
    for (int row = 1; row <= 147; ++row) conflict.members.push_back({Kind::row, t, -1, row});
  }
  const std::string text = render(diagnostic_of(sample(66, 147), Stop::infeasible, conflict), false);
  CHECK_HAS(text, "river[P4] and 143 more in stages 1-66");
  CHECK(text.size() < 600);
}

TEST_CASE("an unbounded model names what runs away") {
  const Diagnostic diagnostic =
      diagnostic_of(sample(), Stop::unbounded, Conflict{1, -1, {{Kind::falls, 1, -1, 2}}});
  CHECK_HAS(diagnostic.message, "unbounded in stage 2");
  CHECK_HAS(render(diagnostic, false), "release can fall without limit");
}

TEST_CASE("failures are explained even without a conflict") {
  CHECK_HAS(diagnostic_of(sample(), Stop::infeasible, {}).help, "`hard`");
  CHECK_HAS(diagnostic_of(sample(), Stop::numerical_failure, Conflict{1}).message, "in stage 2");
  const std::string text = render(diagnostic_of(sample(3, 1, 10), Stop::too_large, {}), false);
  CHECK_HAS(text, "1110 nodes");
  CHECK_HAS(text, "20,000,000");
  CHECK_HAS(text, "--method pf");
}

}  // namespace
}  // namespace pfsddp::report
