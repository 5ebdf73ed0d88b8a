// pfsddp frontier, as a user runs it.
#include <fmt/format.h>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using doctest::Approx;

// Each unit released from the store saves 5 while the trout give way, and then 1 while the heron do.
constexpr const char* two_rules = R"(stages 1;
var released in [0, 8];
var early in [0, 3];
var late in [0, 5];
constraint split: released == early + late;
hard trout: early <= 0;
hard heron[{"<b>=1"}]: late <= 0;
minimize fuel: 100 - 5 * early - late;)";

TEST_CASE_FIXTURE(
    Shell,
    "the frontier runs from the least violation to the least cost, and `solve` gives its first price") {
  for (const char* options : {"", "--method extensive", "--violation expected"}) {
    CAPTURE(options);
    const ParsedJson json =
        run(fmt::format("pfsddp frontier models/lessons/penalties.sddp --json {}", options)).json();
    CHECK(json.at("/status") == "converged");
    CHECK(json.number("/frontier/0/violation") == 0);
    CHECK(json.number("/frontier/0/cost") == Approx(42));
    CHECK(json.number("/frontier/0/price") == Approx(90));
    CHECK(json.number("/frontier/1/violation") == Approx(0.4));
    CHECK(json.number("/frontier/1/cost") == Approx(6));
    CHECK(json.number("/frontier/1/price") == 0);
    CHECK_HAS(run(fmt::format("pfsddp solve models/lessons/penalties.sddp {}", options)).out,
              "The first unit of weighted violation on average would save 90.");
  }
}

TEST_CASE_FIXTURE(Shell, "each point names what gives way there, and has a policy that can be simulated") {
  write("m.sddp", two_rules);
  const std::string text = run("pfsddp frontier m.sddp --out o").out;
  CHECK_HAS(text, "  1              0   100       0      5  trout\n");
  CHECK_HAS(text, "  2              3    85      15      1  heron[<b>=1]\n");
  CHECK_HAS(read("o/frontier.csv"), "\n3,8,80,20,0,,");
  CHECK_HAS(read("o/frontier.svg"), "<polyline class=\"bound\"");
  CHECK_LACKS(read("o/frontier.svg"), "<b>");
  const Run second = run("pfsddp simulate m.sddp --policy o/point-2.json");
  CHECK_HAS(second.out, "Cost: 85");
  CHECK_HAS(second.out, "a point of a frontier");

  const ParsedJson fewer = run("pfsddp frontier m.sddp --out o --points 2 --json").json();
  CHECK(fewer.at("/status") == "limit");
  CHECK(fewer.at("/reason") == "point_limit");
  CHECK_FALSE(std::filesystem::exists(path() / "o/point-3.json"));
}

TEST_CASE_FIXTURE(Shell, "a file of the user's is never replaced by a frontier's") {
  write("m.sddp", two_rules);
  for (const char* name : {"o/point-2.json", "o/frontier.svg", "o/frontier.csv"}) {
    CAPTURE(name);
    run("rm -rf o; mkdir o");
    write(name, "mine");
    CHECK_HAS(run("pfsddp frontier m.sddp --out o").err, "E802");
    CHECK(read(name) == "mine");
  }
}

TEST_CASE_FIXTURE(Shell, "a model without a whole frontier is told why") {
  write("none.sddp", "stages 1; var x in [0, 1]; minimize c: x;");
  CHECK_HAS(run("pfsddp frontier none.sddp").err, "E810");
  write("stuck.sddp", "stages 1; var x in [0, 1]; constraint c: x >= 2; hard h: x <= 0;");
  CHECK(run("pfsddp frontier stuck.sddp").exit == 3);
  CHECK(run("pfsddp frontier models/reservoir.sddp --simulations 0").exit == 2);

  write("endless.sddp", "stages 1; var sold >= 0; hard cap weight 2: sold <= 10; maximize sales: 6 * sold;");
  const ParsedJson endless = run("pfsddp frontier endless.sddp --json").json();
  CHECK(endless.at("/frontier_proof/endless") == "true");
  CHECK(endless.number("/frontier/0/price") == Approx(3).epsilon(1e-4));

  write("averse.sddp", "include \"models/reservoir.sddp\"; risk cvar(0.5, 0.5);");
  CHECK(run("pfsddp frontier averse.sddp --json").json().at("/method") == "extensive");
  CHECK_HAS(run("pfsddp frontier averse.sddp --method pf").err, "`risk`");
}

}  // namespace
}  // namespace pfsddp::testing
