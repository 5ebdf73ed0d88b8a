// Past a limit, the real program refuses with the figure and the limit, in 2 GB of address space.
#include <fmt/core.h>

#include <filesystem>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

struct Confined : Shell {
  int kilobytes = 2'000'000;

  std::string refusal(const std::string& model, const std::string& command = "check") const {
    write("m.sddp", model);
    const Run refused = run(fmt::format(
        "{}pfsddp {} m.sddp", PFSDDP_SANITIZED ? "" : fmt::format("ulimit -v {}; ", kilobytes), command));
    CHECK_MESSAGE(refused.exit == 1, model.substr(0, 200));
    return refused.err + refused.out;
  }
};

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int k = 0; k < times; ++k) all += text;
  return all;
}

TEST_CASE_FIXTURE(Confined, "sets and sums") {
  CHECK_HAS(refusal("stages 1; set A = 1..1e12;"), "1000000000000, and the limit is 5000000");
  CHECK_HAS(refusal("stages 1; var x[1..1e4, 1..1e4];"), "100000000, and the limit is 5000000");
  CHECK_HAS(refusal("stages 1; set A = {a in 1..3000, b in 1..3000 if a != b};"),
            "at least 5000001, and the limit is 5000000");
  for (const std::string param :
       {"p = sum(sum(1 for j in 1..1e5) for i in 1..1e5)", "p[1..1e5] = sum(1 for j in 1..1e5)"})
    CHECK_HAS(refusal("stages 1; param " + param + ";"), "about 1e+10, and the limit is 1000000000");
}

TEST_CASE_FIXTURE(Confined, "work that multiplies through sets, outcomes and stages") {
  CHECK_HAS(refusal("stages 1; param p[k in 1..1e5] = card(k..k + 1e5);"),
            "about 1e+10, and the limit is 1000000000");
  for (const std::string model :
       {"stages 1e5; check: sum(t for i in 1..2000, j in 1..1000);",
        "stages 1; random w in 1..1e5; check: sum(w for i in 1..2000, j in 1..1000);"})
    CHECK_HAS(refusal(model), "about 2e+11, and the limit is 100000000000");
}

TEST_CASE_FIXTURE(Confined, "work that is done once is not taken for the pace of a loop") {
  write("m.sddp",
        "stages 1; param once = sum(t for i in 1..1200, j in 1..1000); check: sum(once for k in 1..1e4) == "
        "1.2e10;");
  CHECK(run("pfsddp check m.sddp").exit == 0);
}

TEST_CASE_FIXTURE(Confined, "outcomes") {
  CHECK_HAS(refusal("stages 2; random w[1..40] in {0, 1};"),
            "1099511627776 outcomes, and the limit is 100000");
  // So many that each one's probability is 0 to a computer.
  CHECK_HAS(refusal("stages 2; random w[1..2000] in {0, 1};"), "outcomes, and the limit is 100000");
  CHECK_HAS(refusal("stages 1; random v in {0}; random w[1..1100] in {v, 1};"),
            "outcomes, and the limit is 100000");
  CHECK_HAS(refusal("stages 2; random w[1..2000] in 1..1e5;"), "outcomes, and the limit is 100000");
  CHECK_HAS(
      refusal("stages 2; random w in 1..9000 probability (if t == 1 then 1 else 1 + 0 * prev(w)) / 9000;"),
      "about 8.1e+07, and the limit is 10000000");
}

TEST_CASE_FIXTURE(Confined, "stages, and the size of all together") {
  CHECK_HAS(refusal("stages 1e9;"), "1000000000, and the limit is 100000");
  for (const std::string model :
       {"stages 1e5; var x[1..1e4];",
        "stages 1; var x[1..2e4]; constraint c[1..2e4]: sum(x[j] for j in 1..2e4) >= 1;",
        "stages 1e5; var x[1..100]; constraint c[1..100] when t > 1: sum(x[j] for j in 1..100) >= 1;",
        "stages 100; random w in 1..1e4; var x[1..5000] >= w;"}) {
    CHECK_HAS(refusal(model), ", and the limit is 200000000");
  }
  CHECK_HAS(
      refusal("stages 2; state x[1..2e4] initial 0; constraint c[i in 1..2e4]: x[i] >= prev(x[i], 1e4);"),
      "at least 10010000, and the limit is 10000000");
}

TEST_CASE_FIXTURE(Confined, "declarations are refused by their sizes, before any member is stored") {
  kilobytes = 200'000;
  const auto several = [](int times, const std::string& statement) {
    std::string all;
    for (int k = 0; k < times; ++k) all += fmt::format(fmt::runtime(statement), k);
    return all;
  };
  for (const std::string statement :
       {"var x{}[1..4e6];", "var x{}[1..2000, 1..2000];", "set S{0} = 1..4e6; state x{0}[S{0}] initial 0;"})
    CHECK_HAS(refusal("stages 1;" + several(3, statement)),
              "decisions in a stage: 12000000, and the limit is 10000000");
  for (const std::string statement :
       {"constraint c{}[1..4e6]: x >= 1;", "hard c{}[1..4e6] when t > 1: x >= 1;", "expr e{}[1..4e6] = x;",
        "minimize m{}[1..4e6]: x;"})
    CHECK_HAS(refusal("stages 1; var x;" + several(60, statement)), ", and the limit is 200000000");
  CHECK_HAS(refusal("stages 1;" + several(6, "random w{}[1..4e6] in {{0}};")),
            "at least 24000000, and the limit is 20000000");
  CHECK_HAS(
      refusal("stages 1e5; state x[1..100] initial 0; constraint c[i in 1..100]: x[i] >= prev(x[i], 1e4);"),
      ", and the limit is 200000000");
}

TEST_CASE_FIXTURE(Confined, "the extensive form") {
  const std::string message =
      refusal("stages 120; random w in 1..5; state x >= 0 initial 0; constraint c: x >= prev(x) + w;",
              "solve --method extensive");
  CHECK_HAS(message, "9.40395e+83 nodes");
  CHECK_HAS(message, "up to 20,000,000 rows");
}

TEST_CASE_FIXTURE(Confined, "files") {
  const auto table = [](const std::string& file) { return "stages 1; table n[k] from \"" + file + "\";"; };
  std::filesystem::resize_file(write("huge.csv", ""), 3'000'000'000);
  CHECK_HAS(refusal(table("huge.csv")), "3000000000 bytes, and the limit is 500000000");
  CHECK_HAS(refusal(table("/dev/zero")), "bytes, and the limit is 500000000");
  CHECK_HAS(refusal("include \"/dev/zero\";"), "bytes, and the limit is 50000000");
  write("wide.csv", "k" + repeated(",a", 200'000));
  CHECK_HAS(refusal(table("wide.csv")), "at least 100001, and the limit is 100000");
}

TEST_CASE_FIXTURE(Confined, "nesting, includes and endless mistakes") {
  CHECK_HAS(refusal("stages " + repeated("(", 100'000)), "more than 100 levels");
  CHECK_HAS(refusal(repeated(";", 100'000)), "after 100 faulty statements");
  CHECK_HAS(refusal(repeated("check: unknown;\n", 5000)), "after 100 faulty statements");
  write("back.sddp", "include \"./m.sddp\";");
  CHECK_HAS(refusal("stages 1; include \"back.sddp\";"), "includes itself");
  // Read each time that it is named, the last file would be read 2^30 times.
  for (int k = 0; k < 30; ++k)
    write(fmt::format("{}.sddp", k), repeated(fmt::format("include \"{}.sddp\";", k + 1), 2));
  write("30.sddp", "stages 1;");
  CHECK_HAS(refusal("include \"0.sddp\";"), "included a second time");
}

TEST_CASE_FIXTURE(Shell, "an --out with no room is found before the run") {
  // The limit on file size spares the pipe.
  const Run refused =
      run("(ulimit -f 0; pfsddp solve cases/endless.sddp --gap 0 --json --out results) | cat");
  CHECK(refused.json().at("/status") == "error");
  CHECK(refused.json().at("/iterations") == "null");
  CHECK_HAS(refused.out, "cannot write results");
}

}  // namespace
}  // namespace pfsddp::testing
