// Conditions that are legal but hardly meant get a warning, and those that only look like them get none.
#include <doctest/doctest.h>

#include "tests/compiler/support.hpp"

namespace pfsddp::test {
namespace {

std::string codes_with_tables(const std::string& statements) {
  Folder folder;
  folder.write("n.csv",
               "k,coded,part,below,last,name\n1,2 - Lower,2 - Lower,2,none,a\n2,0 - None,0,none,none,b\n");
  folder.write("d.csv", "k,to,zero\na,b,0\nb,,0\n");
  const Compilation compilation = compile(folder.write(
      "m.sddp",
      R"(stages 2; table n[k] from "n.csv"; table d[k] from "d.csv" default 0; table e[k] from "n.csv" default 9;)" +
          statements));
  std::string codes;
  for (const Diagnostic& diagnostic : compilation.diagnostics) codes += diagnostic.code;
  return codes;
}

std::string codes_of_filter(const std::string& filter) {
  return codes_with_tables("param s = sum(1 for p in keys(n), q in keys(d) if " + filter + ");");
}

TEST_CASE("labels that can only meet numbers get a warning") {
  for (const char* filter : {"n[p].coded == p",
                             "p != n[p].coded",
                             "n[p].part == p",
                             "e[p].coded == p",
                             "n[p].coded in keys(n)",
                             "n[p].name not in 1..3",
                             "n[p].below == q",
                             "q == t",
                             "q == p + 1",
                             "p == \"1\"",
                             "p in {\"1\", \"2\"}",
                             "(p, q) == (q, p)",
                             "(p, p) in keys(n, k, coded)",
                             "p == p == q",
                             "keys(n) == keys(d)",
                             "d[p].zero > 0",
                             "card(keys(n) intersect keys(d)) > 0",
                             "card(keys(n) except keys(n, coded)) > 0",
                             "p in {r in keys(d) if r != q}",
                             "(if p > 1 then q else \"a\") == p"}) {
    CHECK_MESSAGE(codes_of_filter(filter) == "W013", std::string(filter));
  }
  for (const char* statements :
       {"param to[p in keys(n)] = n[p].coded; set S = {p in keys(n) if to[p] == p};",
        R"(param year = "2"; set S = {p in keys(n) if p == year};)",
        R"(param on = "yes"; param s = on == 1;)", R"(random w in {"1", "2"}; minimize c when w == 1: 1;)",
        R"(random (u, w) in {(1, "a")} probability if w == u then 0 else 1;)"}) {
    CHECK_MESSAGE(codes_with_tables(statements) == "W013", std::string(statements));
  }
}

TEST_CASE("a column that mixes the kinds, or holds only blanks, gets none") {
  for (const char* filter :
       {"n[p].below == p", "n[p].below != \"none\"", "n[p].last == p", "n[p].part == 0", "d[q].to == q",
        "d[q].to != 0", "d[q].zero == q", "d[n[p].name].zero > 0", "p in {1, \"a\"}", "q in {}",
        "card(keys(n) union keys(d) except {\"a\"}) > 0", "n[p][if p > 1 then \"k\" else \"name\"] == p"}) {
    CHECK_MESSAGE(codes_of_filter(filter) == "", std::string(filter));
  }
  for (const char* statements :
       {R"(param year = "mean"; set S = {p in keys(n) if year == "mean" or p == year};)",
        R"(param year = 2; param s = year == "mean";)",
        "param only = 0; set S = {q in keys(d) if only == 0 or q == only};",
        R"(random w in {"a", "b"} first 1; minimize c when w == 1: 1;)"}) {
    CHECK_MESSAGE(codes_with_tables(statements) == "", std::string(statements));
  }
}

TEST_CASE("a comparison after an `else` branch gets a warning, unless it is a constraint's") {
  for (const char* value :
       {"if 1 then 50 else t == 1", "if t > 1 then t < 3 else t >= 0", "2 * if 1 then 5 else t != 1",
        "if 1 then 5 else t not in {1}", "if 1 then 0 else t and 1", "if 1 then 0 else t or 1",
        "if 1 then 5 else if 0 then 6 else t + 1 < 2", "0 < if 1 then 5 else t < 2"}) {
    CHECK_MESSAGE(codes_of(std::string("stages 2; param p = ") + value + ";") == "W014", std::string(value));
  }
  for (const char* value :
       {"(if 1 then 50 else t) == 1", "if 1 then 50 else (t == 1)", "t == if 1 then 2 else 3",
        "t == if 1 then 2 else 3 and t > 1", "if 1 then t == 1 else 2 + t"}) {
    CHECK_MESSAGE(codes_of(std::string("stages 2; param p = ") + value + ";") == "", std::string(value));
  }
  CHECK(codes_of("stages 2; var x; constraint c: x <= if 1 then 50 else t <= 60;") == "W014");
  CHECK(codes_of("stages 2; var x; constraint c: x + if t > 1 then 1 else 2 <= 5;") == "");
  CHECK(codes_of("stages 2; var x; constraint c: if t > 1 then 1 else 2 <= x <= 5;") == "");
  CHECK(codes_of("stages 2; var x; constraint c: 0 <= if t > 1 then x else 2 * x <= 5;") == "");
}

}  // namespace
}  // namespace pfsddp::test
