// Expressions, sets, params, tables, includes and --set.
#include <doctest/doctest.h>

#include "base/limits.hpp"
#include "tests/compiler/support.hpp"

namespace pfsddp::test {
namespace {

std::string members_of(const std::string& set) {
  return columns(compiled("stages 2; var x[" + set + "];"), 0);
}

TEST_CASE("operators bind as the reference says") {
  CHECK(value_of("1 + 2 * 3 - 4 - 5") == -2);
  CHECK(value_of("24 / 4 / 2") == 3);
  CHECK(value_of("-2 ^ 2") == -4);
  CHECK(value_of("2 ^ 3 ^ 2") == 512);
  CHECK(value_of("2 ^ -1") == 0.5);
  CHECK(value_of("-7 mod 3") == 2);
  CHECK(value_of("7 mod -3") == -2);
  CHECK(value_of("2 * 5 mod 4") == 2);
  CHECK(value_of("1 or 0 and 0") == 1);
  CHECK(value_of("not 1 == 2") == 1);
  CHECK(value_of("not 0 and 0") == 0);
  CHECK(value_of("5 in 1..2 + 1 union {5}") == 1);
  CHECK(value_of("if 1 then 2 else 3 + 4") == 2);
  CHECK(value_of("if 1 then 2 else 3 == 2") == 1);
  CHECK(value_of("1 < 2 <= 2 < 2") == 0);
}

TEST_CASE("only what is needed is evaluated") {
  CHECK(value_of("if t > 0 then 1 else 1 / 0") == 1);
  CHECK(value_of("0 and 1 / 0") == 0);
  CHECK(value_of("1 or 1 / 0") == 1);
  const Problem problem = compiled(R"(stages 2; param price[Stage] = [5, 7]; param before = price[t - 1];
      minimize m when t > 1: before;)");
  CHECK(costs(problem, 0).empty());
  CHECK(costs(problem, 1) == "m: 5");
}

TEST_CASE("functions") {
  CHECK(value_of("min(3, 1, 2) + max(3, inf * -1) + abs(-1)") == 5);
  CHECK(value_of("floor(-1.5) * ceil(1.5) * round(2.5)") == -12);
  CHECK(value_of("round(1.256, 2)") == 1.26);
  CHECK(value_of("sqrt(16) + exp(0) + log(1) + sin(0) + cos(0)") == 6);
  CHECK(value_of("card(Stage) + max(Stage) + min(k ^ 2 for k in -2..3 if k != 0)") == 7);
  CHECK(value_of("sum(k for k in 1..0) + sum(i * j for i in 1..3, j in 1..i)") == 25);
}

TEST_CASE("labels") {
  CHECK(value_of("1 == 1.0") == 1);
  CHECK(value_of(R"(1 == "1")") == 0);
  CHECK(value_of(R"("a" < "b")") == 1);
  CHECK(value_of(R"((1, "a") == (1, "a") and (1, 2) not in {(2, 1)} and {1, 2} == {2, 1})") == 1);
}

TEST_CASE("a label that nothing can equal never passes silently") {
  const auto codes = [](const std::string& condition) {
    return codes_of(R"(stages 1; set S = {"north", "unit1", "SE"}; param mode = "wet"; param own[s in S] = s;
        minimize m[s in S] when )" +
                    condition + ": 1;");
  };
  for (const char* slip :
       {R"(s == "nroth")", R"("North" != own[s])", R"(s in {"SE", "nort"})", R"(s in S except {"norht"})"}) {
    CHECK(codes(slip) == "E412");
  }
  for (const char* absent : {R"(s == "unit2")", R"(s == "NE")", R"(s == "elsewhere")"})
    CHECK(codes(absent) == "W004");
  CHECK(codes(R"(s == "north" and mode == "dry")").empty());
}

TEST_CASE("sets keep their order") {
  CHECK(members_of(R"({"b", "a"} union {"c", "a"})") == "x[b] | x[a] | x[c]");
  CHECK(members_of("1..4 except {2} intersect {4, 1}") == "x[1] | x[4]");
  CHECK(members_of("{k in 1..6 if k mod 3 == 0}") == "x[3] | x[6]");
  CHECK(members_of("if T > 5 then {} else {0.5}") == "x[0.5]");
  CHECK(members_of("(a, b) in {(1, 2), (2, 1)} if a < b, Stage") == "x[1,2,1] | x[1,2,2]");
  CHECK(members_of("{a in 1..2, b in a..2}") == "x[1,1] | x[1,2] | x[2,2]");
  CHECK(members_of("{} union 1..0").empty());
  CHECK(costs(compiled("stages 3; set Past = 1..t; minimize m: sum(k for k in Past);"), 2) == "m: 6");
}

TEST_CASE("lists and maps follow the index") {
  CHECK(value_of(R"(p["b", 1])", R"(param p[{"b", "a"}, 1..2] = [[1, 2], [3, 4]];)") == 1);
  CHECK(value_of(R"(p["a", 2])",
                 R"(param p[{"b", "a"}, k in 1..2] = {"a": [3, 4 * k], "b": {2: 0, 1: 0}};)") == 8);
  CHECK(value_of("p[2, 1]", "param p[{(1, 2), (2, 1)}] = [5, 6];") == 6);
  CHECK(value_of("p[(1, 2)]", "param p[1..2, {2}] = {(2, 2): 5, (1, 2): 6};") == 6);
  CHECK(value_of("p[3]", "param p[k in 1..3 if k != 2] = if t == 1 then [7, 8] else 0;") == 8);
  CHECK(value_of("sum(p[l] for l in L)", "set L = {(1, 2), (3, 4)}; param p[(a, b) in L] = a * b;") == 14);
}

TEST_CASE("keywords and letters of any script make names") {
  CHECK(value_of("sum + min * first + weight + from + Δ水 + inflow",
                 "param sum = 1; param min = 2; param first = min(min, 3); param weight = 4; param from = 5;"
                 "param Δ水 = 6; param inflow = 7;") == 27);
}

TEST_CASE("an equality filter gives what a plain scan gives") {
  const std::string data = "set L = {(1, 2), (3, 2), (2, 3), (4, 0)}; param w[1..3] = [1, 2, 1];";
  CHECK(value_of("sum(10 * a + p for p in 1..3, (a, b) in L if b == p)", data) == 67);
  CHECK(value_of("sum(a * k for (a, b) in L, k in 1..2 if 2 == b and a == t)", data) == 3);
  CHECK(value_of("sum(a for (a, b) in L if b > 0 and w[b] == 2)", data) == 4);
  CHECK(value_of("sum(a for k in 0..1, (a, b) in L if b > k and w[b] == 2)", data) == 8);
  CHECK(value_of("sum(a for k in 0..1, (a, b) in L if k > 0 and b == w[k] + 1)", data) == 4);
  CHECK(codes_of("stages 1;" + data + "minimize m: sum(a for (a, b) in L if w[b] == 2);") == "E401");
  const Problem problem =
      compiled("stages 2; random r in 0..1; minimize m: sum(k for k in 1..6 if k mod (t + 1) == r);");
  CHECK(costs(problem, 0, 1) == "m: 9");
  CHECK(costs(problem, 1, 0) == "m: 9");
  CHECK(costs(problem, 1, 1) == "m: 5");
}

TEST_CASE("a sparse sum costs its own size") {
  // A scan would pass the limit on combinations.
  CHECK(value_of("sum(1 for i in 1..40000, j in 1..40000 if j == i + 1)") == 39999);
}

TEST_CASE("tables") {
  Folder folder;
  folder.write("data/lines.csv",
               "from,to,weight,in,2011,max flow\r\nA,B,1,x,10,7\r\nB,A,,x,20,inf\r\nB,C,3,y,30,9\r\n");
  const auto model = [&](const std::string& rest) {
    folder.write("data/tables.sddp", R"(set Node = {"A", "B", "C"};
        table line[from in Node, to in Node] (in in {"x", "y"}) from "lines.csv" default -1;)");
    return problem_of(folder.write("model.sddp", "stages 1; include \"data/tables.sddp\";" + rest));
  };
  CHECK(columns(model("var x[(a, b) in keys(line)] in [line[a, b].weight, line[a, b].\"max flow\"];"), 0) ==
        "x[A,B] in [1, 7] | x[B,A] in [-1, inf] | x[B,C] in [3, 9]");
  CHECK(columns(model("var x[keys(line, in)]; var y[keys(line, in, from)];"), 0) ==
        "x[x] | x[y] | y[x,A] | y[x,B] | y[y,B]");
  CHECK(costs(model(R"(minimize m: line["B", "C"][2010 + t] + line["C", "A"]["weight"];)"), 0) == "m: 29");
}

TEST_CASE("a legacy code page is taken for Windows-1252 only where that is plausible") {
  CHECK(codes_of("stages 1; param informa\xE7\xE3o = 1; check: informação == 1;").empty());
  CHECK(codes_of("stages 1; # \xE2\xEE\xE4\xE0\n") == "W006");
  CHECK(codes_of("stages 1; # вода\n").empty());
}

TEST_CASE("--set takes numbers, expressions and labels") {
  const std::string data = R"(param base = 2; param n = 1 / 0; param mode = "wet"; param year = 2011;)";
  const auto with = [&](const std::string& expression, const Override& override) {
    return value_of(expression, data, {{"n", "0"}, override});
  };
  CHECK(with("n", {"n", "-1.5"}) == -1.5);
  CHECK(with("n", {"n", "base * 3 + t"}) == 7);
  CHECK(with("n", {"n", "base"}) == 2);
  for (const char* spelling : {"dry", "\"dry\"", "'dry'"})
    CHECK(with(R"(mode == "dry")", {"mode", spelling}) == 1);
  CHECK(with(R"(mode == "2011-01 base")", {"mode", "2011-01 base"}) == 1);
  CHECK(with(R"(year == "mean")", {"year", "mean"}) == 1);
  CHECK(compiled("param n = 1; stages 2 * n;", {{"n", "3"}}).stages.size() == 6);
}

TEST_CASE("a wrong --set is told from a wrong model") {
  Folder folder;
  const auto model = folder.write("model.sddp", "param months = 1; stages months; param p[Stage] = 1;");
  for (const Override& override : std::vector<Override>{{"month", "2"},
                                                        {"p", "2"},
                                                        {"months", ""},
                                                        {"months", "1 +"},
                                                        {"months", "many"},
                                                        {"months", "2 * x"}}) {
    const Compilation compilation = compile(model, {override});
    CHECK(compilation.bad_option);
    CHECK(compilation.diagnostics.size() == 1);
    CHECK_FALSE(compilation.problem.has_value());
  }
  CHECK(compile(model, {{"month", "2"}}).diagnostics.at(0).help == "did you mean `months`?");
  CHECK_FALSE(compile(model, {{"months", "0"}}).bad_option);
}

TEST_CASE("chains of definitions and of includes are limited") {
  std::string model = "stages 1; param p0 = t;";
  for (int k = 1; k <= 450; ++k)
    model += "param p" + std::to_string(k) + " = p" + std::to_string(k - 1) + " + 1;";
  CHECK(costs(compiled(model + "minimize m: p450;"), 0) == "m: 451");
  for (int k = 451; k <= 600; ++k)
    model += "param p" + std::to_string(k) + " = p" + std::to_string(k - 1) + " + 1;";
  CHECK(codes_of(model) == "E005");

  Folder folder;
  std::filesystem::path outermost = folder.write("0.sddp", "stages 1;");
  for (int k = 1; k <= limits::include_depth + 1; ++k) {
    CHECK(compile(outermost).problem.has_value());
    outermost =
        folder.write(std::to_string(k) + ".sddp", "include \"" + outermost.filename().string() + "\";");
  }
  CHECK(compile(outermost).diagnostics.at(0).code == "E004");
}

}  // namespace
}  // namespace pfsddp::test
