// No export holds a number that other solvers take for infinite.
#include <filesystem>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

struct Exporting : Shell {
  void check_refusal(const std::string& model, const std::string& options, const std::string& message) const {
    write("m.sddp", model);
    const Run refused = run("pfsddp compile m.sddp --out written " + options);
    CHECK_MESSAGE(refused.exit == 1, options);
    CHECK_HAS(refused.err, "error[E822]: " + message);
    CHECK_FALSE(std::filesystem::exists(path() / "written"));
  }
};

TEST_CASE_FIXTURE(Exporting, "a penalty times a weight") {
  const std::string model = "stages 1; var x in [0, 1]; hard h weight 1e15: x >= 2; minimize c: x;";
  for (const std::string format : {"lp", "mps"})
    check_refusal(model, "--extensive --penalty 1e15 --format " + format,
                  "the cost of `under(h)@1` would be 1e+30");
  check_refusal(model, "--format sof --penalty 1e15", "the cost of violating `h` in stage 1 would be 1e+30");
  CHECK(run("pfsddp compile m.sddp --extensive --penalty 9e4").exit == 0);
}

TEST_CASE_FIXTURE(Exporting, "costs and constants that are discounted or added up") {
  for (const std::string options : {"--extensive", "--format sof", ""}) {
    check_refusal("stages 2; discount 1e10; var x >= 1; minimize c: 1e15 * x;", options, "the cost of `x");
    check_refusal("stages 1; var x >= 1; minimize a: 6e19 * x; minimize b: 6e19 * x;", options,
                  "the cost of `x");
    check_refusal("stages 2; discount 1e10; var x >= 1; minimize c: x + 1e15;", options, "the co");
  }
}

TEST_CASE_FIXTURE(Exporting, "the rows of a risk measure") {
  const std::string draw = "stages 2; random w in 1..2 first 1; var x >= w;";
  check_refusal(draw + "risk cvar(1e-25, 1); minimize c: x;", "--extensive",
                "the coefficient of `excess@2.1`");
  check_refusal(draw + "risk worst; discount 1e10; minimize c: x + 1e15;", "--extensive",
                "the right-hand side of `valuation@2.1`");
}

}  // namespace
}  // namespace pfsddp::testing
