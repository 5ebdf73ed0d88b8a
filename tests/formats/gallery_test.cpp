// Every model under models/ is indexed, compiles cleanly and solves to the optimum of its extensive form.
#include "tests/formats/support.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

TEST_CASE_FIXTURE(Shell, "the gallery's index has a line for every model") {
  const std::string index = read("models/README.md");
  for (const std::string& model : gallery()) CHECK_HAS(index, "](" + model + ") |");
}

TEST_CASE_FIXTURE(Shell, "every model of the gallery converges to the optimum of its extensive form") {
  for (const std::string& model : gallery()) {
    CAPTURE(model);
    const Run checked = run("pfsddp check models/" + model);
    CHECK(checked.exit == 0);
    CHECK(checked.err == "");
    if (is_large(model)) continue;
    const ParsedJson reference = run("pfsddp solve --json --method extensive models/" + model).json();
    if (reference.has("/diagnostics/0/code") && reference.at("/diagnostics/0/code") == "E704") {
      CHECK(run("pfsddp solve --json models/" + model).json().at("/status") == "converged");
      continue;
    }
    const ParsedJson trained = solved(*this, "models/" + model);
    CHECK(trained.at("/status") == "converged");
    for (const char* figure : {"/cost/value", "/cost/bound", "/violation/worst", "/violation/expected"}) {
      CAPTURE(figure);
      CHECK(trained.number(figure) == doctest::Approx(reference.number(figure)).epsilon(1e-5));
    }
  }
}

TEST_CASE_FIXTURE(Shell, "the gallery's models do what their comments say") {
  const auto optimum = [&](const std::string& arguments) {
    return solved(*this, "--method extensive models/" + arguments);
  };
  CHECK(optimum("carbon_budget.sddp").number("/violation/worst") == 0);
  CHECK(optimum("carbon_budget.sddp --set budget=250").number("/violation/worst") > 1);
  CHECK(optimum("water_supply.sddp").number("/violation/worst") > 1);
  const ParsedJson floored = optimum("pension.sddp");
  CHECK(floored.number("/violation/worst") == 0);
  CHECK(floored.number("/cost/value") + 1 <
        optimum("pension.sddp --set floor_ratio=0").number("/cost/value"));
  solved(*this, "models/take_or_pay.sddp --out policy");
  CHECK_HAS(output_of(*this, "pfsddp compile models/take_or_pay.sddp --policy policy --stage 2"),
            " law_cut_1: ");
}

}  // namespace
}  // namespace pfsddp::testing
