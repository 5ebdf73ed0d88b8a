// Models, tables and scenario files as people save them give what the clean ones give, or say how to settle
// it.
#include "tests/compiler/support.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::test {
namespace {

using testing::Shell;

// The cost of a one-stage model that reads `csv` as the table `n`, or else its diagnostics.
std::string cost_with(const std::string& csv, const std::string& clauses, const std::string& cost) {
  Folder folder;
  folder.write("n.csv", csv);
  const Compilation compilation = compile(folder.write(
      "m.sddp", "stages 1; table n[k] from \"n.csv\" " + clauses + "; minimize c: " + cost + ";"));
  return rendered(compilation) + (compilation.problem ? costs(*compilation.problem, 0) : "");
}

TEST_CASE("typeset operators and curly quotes work in a model") {
  CHECK(
      rows(compiled("stages 1; var x ≥ 0; constraint a: −1 ≤ 2 × x – 1 ≤ 3; constraint b when 1 ≠ 2: x ≥ 1;"),
           0) ==
      rows(compiled(
               "stages 1; var x >= 0; constraint a: -1 <= 2 * x - 1 <= 3; constraint b when 1 != 2: x >= 1;"),
           0));
  CHECK(value_of("p[“a”] + p[”b”] + p[\"“c”\"]", "param p[{\"a\", “b\", \"“c”\"}] = [1, 2, 4];") == 7);
  Folder folder;
  CHECK_HAS(rendered(compile(folder.write("m.sddp", "stages 1；"))), "did you mean `;`?");
  CHECK_HAS(rendered(compile(folder.write("m.sddp", "stages 1; param a = ‘x’;"))), "straight double quotes");
}

TEST_CASE("the words of a table's clauses remain free as names") {
  CHECK(value_of("sheet + decimal + dates", "param sheet = 1; param decimal = 2; param dates = 4;") == 7);
}

TEST_CASE("accents match, composed or not, between a model, its files and --set") {
  Folder folder;
  folder.write("regio\u0303es.csv", "k,prec\u0327o\nSa\u0303o\u00A0Joa\u0303o,3\nItá,4\n");
  const auto model =
      folder.write("m.sddp",
                   "stages 1; table n[k] from \"regio\u0303es.csv\"; param região = \"São João\";"
                   "minimize c: n[regia\u0303o].preço;");
  CHECK(costs(problem_of(model), 0) == "c: 3");
  CHECK(costs(problem_of(model, {{"regia\u0303o", "Ita\u0301"}}), 0) == "c: 4");
}

TEST_CASE("a column is found in another letter case, unless several fit") {
  CHECK(cost_with("K;PREÇO;se\na;1,5;2\n", "", R"(n["a"].preço + n["a"]["SE"])") == "c: 3.5");
  CHECK(cost_with("k,Max,MAX\na,1,2\n", "", R"(n["a"].MAX)") == "c: 2");
  CHECK_HAS(cost_with("k,Max,MAX\na,1,2\n", "", R"(n["a"].max)"), "E516");
}

TEST_CASE("an ambiguous number stops only a model that reads it, and `decimal` settles it") {
  const std::string csv = "k;v;w\na;1.234;5\n";
  CHECK(cost_with(csv, "", R"(n["a"].w)") == "c: 5");
  const std::string refusal = cost_with(csv, "", R"(n["a"].v)");
  CHECK_HAS(refusal, "`1.234` may be 1.234 or 1234");
  CHECK_HAS(refusal, "n.csv:2:3");
  CHECK_HAS(refusal, "`decimal \",\"` for 1234");
  CHECK(cost_with(csv, R"(decimal ",")", R"(n["a"].v)") == "c: 1234");
  CHECK(cost_with(csv, R"(default 1 decimal ".")", R"(n["a"].v)") == "c: 1.234");
  CHECK_HAS(cost_with(csv, "", "card(keys(n, v))"), "E511");
  CHECK_HAS(cost_with("k;v\n1.234;5\n", "", "1"), "E511");
  CHECK_HAS(cost_with("k;v\n1.1;1.234\n", "", "n[1.1].v"), "E511");
  CHECK_HAS(cost_with(csv, R"(decimal ";")", "1"), "E308");
}

TEST_CASE("a label that the model writes stays a label") {
  CHECK(cost_with("k,v\n\"1,2\",3\n\"2,3\",4\n", "", R"(n["1,2"].v)") == "c: 3");
  CHECK(cost_with("k,v\na,NA\nb,1\n", "default 5", R"(if n["a"].v == "NA" then 2 else 3)") == "c: 2");
}

TEST_CASE("a missing or dressed number is the default or an error, and never a guess") {
  CHECK(cost_with("k,v\na,NA\nb,1\n", "default 5", R"(n["a"].v)") == "c: 5");
  for (const auto& [cell, words] : {std::pair{"NA", "fill the number in"},
                                    {"", "is empty"},
                                    {"5%", "0.05 for 5%"},
                                    {"R$ 1.234,50", "currency sign"},
                                    {"(3)", "`-` before it"},
                                    {"#REF!", "spreadsheet error"}}) {
    CHECK_HAS(cost_with(std::string("k;v\nb;1\na;") + cell + "\n", "", R"(n["a"].v)"), words);
  }
  CHECK_HAS(cost_with("k,v\na,#N/A\nb,1\n", "default 5", R"(n["a"].v)"), "E515");
  CHECK_HAS(cost_with("k,v\na,5%\nb,10%\n", "", R"(n["a"].v < n["b"].v)"), "E402");
}

TEST_CASE("dates are respelled when the model matches or orders them across spellings") {
  const std::string months = "k,v\n01/02/2024,1\n01/03/2024,2\n";
  CHECK(cost_with(months + "02/01/2024,4\n", "", R"(n["01/03/2024"].v)") == "c: 2");
  CHECK(cost_with(months + "15/01/2024,4\n", "", R"(n["2024-02-01"].v)") == "c: 1");
  CHECK(cost_with(months + "15/01/2024,4\n", "", R"(n["2024-03-01"].v)") == "c: 2");
  CHECK(cost_with(months + "01/15/2024,4\n", "", R"(n["2024-01-03"].v)") == "c: 2");
  CHECK(cost_with(months + "15/01/2024,4\n", "", R"(sum(n[d].v for d in keys(n) if d < "2024-02-20"))") ==
        "c: 5");
  const std::string refusal = cost_with(months, "", R"(n["2024-03-01"].v)");
  CHECK_HAS(refusal, "`01/02/2024` may be 2024-02-01 or 2024-01-02");
  CHECK_HAS(refusal, "`dates \"dmy\"`");
  CHECK(cost_with(months, R"(dates "dmy")", R"(n["2024-03-01"].v)") == "c: 2");
  CHECK_HAS(cost_with(months, R"(dates "dmy")", R"(n["01/03/2024"].v)"), "E514");
}

TEST_CASE("a totals row and a label spelled in two ways get a warning") {
  CHECK_HAS(cost_with("k,v\na,1\nTotal,1\n", "", "card(keys(n))"), "W011");
  CHECK(cost_with("k,v\na,1\nTotal,1\n", "", R"(card(keys(n) except {"Total"}))") == "c: 1");
  CHECK_HAS(cost_with("k,v\na,Sul\nb,sul.\n", "", "card(keys(n, v))"), "W012");
  CHECK(cost_with("k,v\na,Sul\nA,sul.\n", "", "card(keys(n))") == "c: 2");
}

// The outcomes of the first scenario, or else the diagnostics.
std::string path_in(const std::string& csv) {
  Folder folder;
  const auto model = folder.write(
      "m.sddp",
      R"(stages 2; random vazão in {1, 2} first 1; random day in {"2024-02-01", "2024-03-01"} first "2024-02-01";)");
  const Compilation compilation = compile(model, {}, folder.write("s.csv", csv));
  if (!compilation.problem) return rendered(compilation);
  return compilation.problem->stages[1].outcomes[compilation.scenarios.at(0).outcomes[1]].label;
}

TEST_CASE("a scenario file is read like a table, and settles doubts above its header") {
  const std::string wanted = "vazão = 1234, day = \"2024-03-01\"";
  CHECK(path_in("Dry years\r\nScenario;STAGE;Vaza\u0303o;Day;\r\ns;1;NA;;\r\ns;2;1.234,0;1 mar 2024;\r\n") ==
        wanted);
  const std::string doubtful = "scenario;stage;vazão;day\ns;2;1.234;01/03/2024\n";
  CHECK_HAS(path_in(doubtful), "s.csv:2:5: error[E511]");
  CHECK_HAS(path_in(doubtful), "`decimal=,` for 1234");
  CHECK_HAS(path_in(doubtful), "`dates=dmy` for 2024-03-01");
  CHECK(path_in("decimal=,\ndates=dmy\n" + doubtful) == wanted);
  CHECK_HAS(path_in("scenario,stage,vazão,day\ns,1,1,\ns,2,NA,2024-03-01\n"), "E616");
}

TEST_CASE_FIXTURE(Shell, "labels stay text in the files that we write, and read back") {
  write("m.sddp",
        "stages 1; set S = {\"=a\", \"+b\", \"-c\", \"@d\", \"\te\"}; random w in {\"=w\"};"
        "var x[S] >= 1; constraint c[s in S]: x[s] <= 2; minimize m: sum(x[s] for s in S);");
  write("s.csv", "scenario,stage,w\n=cmd,1,'=w\n");
  REQUIRE(run("pfsddp solve m.sddp --out p && pfsddp simulate m.sddp --policy p --scenarios s.csv --out s")
              .exit == 0);
  CHECK_HAS(read("s/scenario_draws.csv"), "\n'=cmd,1,w,,'=w\n");
  CHECK_HAS(read("p/variables.csv"), ",\"'\te\",");
  CHECK(run("cat p/*.csv s/*.csv | grep -E '(^|,)\"?([=+@\t]|-[a-z])'").out == "");
  write(
      "back.sddp",
      R"(stages 1; table v[name, index_1] from "p/variables.csv"; check: v["x", "=a"].mean + v["x", "-c"].mean == 2;)");
  CHECK(run("pfsddp check back.sddp").exit == 0);
}

}  // namespace
}  // namespace pfsddp::test
