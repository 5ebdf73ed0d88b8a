// Imported problems on the command line: finding their files, and the options.
#include "tests/formats/read/support.hpp"
#include "tests/support/shell.hpp"

namespace pfsddp::testing {
namespace {

class Shop : public Shell {
 public:
  Shop() {
    write("shop.cor", shop::core);
    write("shop.tim", shop::time);
    write("shop.sto", shop::stoch);
    write("shop.sof.json", shop::graph);
    write("shop.problem.json", shop::problem);
    write("shop.lattice.json", shop::lattice);
  }

  void check_cost(const std::string& arguments, double cost) const {
    const Run solved = run("pfsddp solve --json --threads 1 --gap 1e-8 " + arguments);
    REQUIRE_MESSAGE(solved.exit == 0, solved.err);
    CHECK(solved.json().number("/cost/value") == doctest::Approx(cost));
  }

  void check_failure(const std::string& command, int exit, const std::string& message) const {
    const Run failed = run(command);
    CHECK_MESSAGE(failed.exit == exit, command);
    CHECK_HAS(failed.err, message);
  }
};

TEST_CASE("any file of a set names it, whatever the extension, the case and the packing") {
  const Shop shell;
  for (const char* name :
       {"shop.cor", "shop.tim", "shop.sto", "shop.sof.json", "shop.problem.json", "shop.lattice.json"})
    shell.check_cost(name, 6);
  shell.run(
      "mkdir b; mv shop.cor b/SHOP.MPS; mv shop.tim b/Shop.time; gzip <shop.sto >b/shop.stoch.gz; gzip "
      "shop.*.json");
  for (const char* name : {"b/SHOP.MPS", "b/shop.stoch.gz", "shop.sof.json.gz", "shop.problem.json.gz"})
    shell.check_cost(name, 6);
  // A gzip file of two members.
  shell.write("whole", shop::graph);
  shell.run("(head -n 3 whole | gzip; tail -n +4 whole | gzip) >two.sof.json.gz");
  shell.check_cost("two.sof.json.gz", 6);
}

TEST_CASE("several stoch files share a core") {
  const Shop shell;
  shell.write("shop_8.sto", with(shop::stoch, " 6 ", " 8 "));
  shell.write("shop.sto.9", with(shop::stoch, " 6 ", " 9 "));
  shell.check_cost("shop.cor", 6);
  shell.check_cost("shop_8.sto", 8);
  shell.check_cost("shop.sto.9", 9);
  CHECK_HAS(shell.run("pfsddp check shop_8.sto").err, "so `shop.cor` is read");
  shell.check_failure("rm shop.sto; pfsddp check shop.cor", 1,
                      "several stoch files go with this one: shop.sto.9, shop_8.sto");
  shell.check_failure("rm shop.tim; pfsddp check shop_8.sto", 1, "found no time file");
  shell.check_failure("rm shop.lattice.json; pfsddp check shop.problem.json", 1, "as `shop.lattice.json`");
}

TEST_CASE("a list file names the three files, in any order") {
  const Shop shell;
  shell.run("mkdir -p b/c; cp shop.cor 'b/c/the core.mps'; cp shop.tim b/periods");
  shell.write("b/high.sto", with(shop::stoch, " 6 ", " 8 "));
  shell.write("b/all.smps", "* remark\r\nhigh.sto\r\n\r\n periods \r\nc/the core.mps");
  shell.check_cost("b/all.smps", 8);
  shell.write("line.SMPS", "shop.cor shop.tim shop.sto\n");
  shell.check_cost("line.SMPS", 6);
  const auto check_list = [&](const std::string& list, const std::string& message) {
    shell.write("bad.smps", list);
    shell.check_failure("pfsddp check bad.smps", 1, message);
  };
  check_list("shop.cor\nshop.sto\n", "this list names no time file");
  check_list("shop.cor\nshop.sto\nb/high.sto\n",
             "bad.smps:3:1: error[E913]: this list names two stoch files");
  check_list("shop.cor\nshop.tim\nbad.smps\n", "no part of an SMPS problem");
  check_list("shop.cor\nshop.tim\nabsent.sto\n", "cannot read `absent.sto`");
  check_list(shop::core, "more than three files");
  shell.check_failure("pfsddp compile line.SMPS --extensive --out shop.tim", 1, "shop.tim");
  CHECK(shell.read("shop.tim") == shop::time);
}

TEST_CASE("--core and --time name files that do not pair by name") {
  const Shop shell;
  shell.run("mkdir b; cp shop.sto b/draws.sto; cp shop.sto b/draws.txt; cp shop.tim periods");
  shell.write("small.mps", with(shop::core, "10", "5"));
  shell.check_failure("pfsddp check b/draws.sto", 1, "or name it with --core");
  shell.check_cost("b/draws.sto --core small.mps --time periods", 6.5);
  shell.check_cost("b/draws.txt --core shop.cor", 6);
  shell.check_cost("shop.sto --core small.mps", 6.5);
  shell.check_cost("shop.cor --time periods", 6);
  shell.check_failure("pfsddp check b/draws.txt --core small.mps", 1, "or name it with --time");
  shell.check_failure("pfsddp check shop.cor --core small.mps", 2, "error[E911]");
  shell.check_failure("pfsddp check shop.sof.json --time periods", 2, "--time is for an SMPS problem");
  shell.check_failure("pfsddp check models/reservoir.sddp --core shop.cor", 2,
                      "--core is for an SMPS problem");
}

TEST_CASE("files that cannot be read") {
  const Shop shell;
  shell.check_failure("pfsddp check absent.cor", 1, "cannot read `absent.cor`: No such file");
  shell.check_failure("mkdir d.json; pfsddp check d.json", 1, "it is a folder");
  shell.check_failure("gzip <shop.sof.json | head -c 200 >cut.sof.json.gz; pfsddp check cut.sof.json.gz", 1,
                      "cut short");
  shell.write("Problem.tar.gz", "PK\x03\x04 and so on");
  shell.check_failure("pfsddp check Problem.tar.gz", 1, "this is a ZIP archive");
  shell.check_failure("tar czf real.tar.gz shop.cor; pfsddp check real.tar.gz", 1, "this is a tar archive");
  shell.check_failure(
      "head -c 21000000 /dev/zero | gzip >bomb.cor.gz; cp shop.tim bomb.tim; cp shop.sto bomb.sto; pfsddp "
      "check bomb.tim",
      1, "too many bytes of text for each gzipped byte");
}

TEST_CASE("--hard shows why an imported problem is infeasible") {
  const Shop shell;
  // There is no Y, and room for 5 of a demand of 6.
  shell.write("shop.cor", with(with(shop::core, "ENDATA", "BOUNDS\n UP S Y 0\nENDATA"), "10", "5"));
  shell.check_failure("pfsddp solve shop.cor", 3, "shop.cor:5:5");
  const auto solved = [&](const std::string& options) {
    return shell.run("pfsddp solve shop.cor --json --gap 1e-8 " + options).json();
  };
  const ParsedJson need = solved("--hard 'N*D=3'");
  CHECK(need.number("/violation/worst") == doctest::Approx(3));
  CHECK(need.number("/violation/expected") == doctest::Approx(1.5));
  CHECK(need.number("/cost/value") == doctest::Approx(5));
  // The last pattern counts, so the room gives way.
  const ParsedJson both = solved("--hard '*=2' --hard 'R??M=0.5'");
  CHECK(both.number("/violation/worst") == doctest::Approx(0.5));
  CHECK(both.number("/cost/value") == doctest::Approx(6));
}

TEST_CASE("--hard takes a name with or without its indices") {
  const auto weight = [](const std::string& pattern) {
    const Import imported = sof(with(shop::graph, "need[all]", "need[t=é]"), {.hard = {pattern}});
    return imported.problem ? imported.problem->stages[1].base.weight.front() : -1;
  };
  CHECK(weight("need") == 1);
  CHECK(weight("need[t=é]") == 1);
  CHECK(weight("need[t=?]=2.5") == 2.5);
  CHECK(weight("*e*e*") == 1);
  CHECK(weight("nee") == -1);
  CHECK(weight("") == -1);
}

TEST_CASE("options that do not fit the file are wrong usage") {
  const Shop shell;
  shell.check_failure("pfsddp check shop.cor --hard NEEED", 2, "did you mean `NEED`?");
  shell.check_failure("pfsddp check shop.cor --hard 'Z*'", 2, "the rows are: ROOM, NEED");
  for (const std::string weight : {"0", "-1", "nan", "inf", "heavy", ""})
    shell.check_failure("pfsddp check shop.cor --hard NEED=" + weight, 2, "E909");
  shell.check_failure("pfsddp check shop.cor --set a=1", 2, "--set is for a .sddp model");
  shell.check_failure("pfsddp check models/reservoir.sddp --hard water", 2,
                      "--hard is for an imported problem");
  shell.run("pfsddp solve shop.cor --out trained");
  shell.check_failure("pfsddp simulate shop.cor --policy trained --scenarios s.csv", 2,
                      "--scenarios is for a .sddp model");
  shell.check_failure("pfsddp simulate shop.cor --policy trained --validation", 2, "E908");
  shell.check_failure("pfsddp simulate models/reservoir.sddp --policy trained --validation", 2, "E908");
}

TEST_CASE("a saved policy runs on the validation scenarios") {
  const Shop shell;
  // With 6 in stock, a demand of 9 costs 9 more. The last scenario ends after the purchase.
  shell.write("shop.sof.json", with(shop::graph, R"("nodes")", R"("validation_scenarios": [
    [{"node": "early"}, {"node": "late", "support": {"d": 2}}], [{"node": "early"}, {"node": "late", "support": {"d": 9}}],
    [{"node": "early"}]], "nodes")"));
  const Run run = shell.run(
      "pfsddp solve shop.sof.json --gap 1e-8 --out trained >/dev/null && pfsddp simulate shop.sof.json "
      "--policy trained --validation --json --out run");
  REQUIRE_MESSAGE(run.exit == 0, run.err);
  CHECK(run.json().number("/cost/value") == doctest::Approx((6 + 15 + 6) / 3.0));
}

}  // namespace
}  // namespace pfsddp::testing
