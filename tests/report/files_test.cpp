#include "report/document.hpp"
#include "report/tables.hpp"
#include "tests/report/sample.hpp"
#include "tests/support/parsed_json.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::report {
namespace {

using testing::ParsedJson;
using testing::Sample;
using testing::sample;

std::string csv_of(Table table, const Sample& made) {
  return csv_text(table, made.problem, *made.result.evaluation);
}

ParsedJson json_of(const Sample& made) {
  return ParsedJson(json_text({.problem = made.problem, .result = made.result}));
}

TEST_CASE("variables.csv holds states, vars and exprs to the last digit, and nothing internal") {
  CHECK(csv_of(Table::variables, sample(1)) ==
        "stage,name,index_1,mean,min,max,kind\n"
        "1,volume,,0.1,0,0.3333333333333333,state\n"
        "1,release,,5,5,5,var\n"
        "1,head,,6,6,6,expr\n");
}

TEST_CASE("each index has a column, and what no scenario has gets no line") {
  Sample made = sample(1);
  made.problem.entities[made.problem.stages[0].rows[RowIndex(1)]].indices = {"a,b", "c"};
  made.result.evaluation->stages[0].duals[RowIndex(2)] = {};
  CHECK(csv_of(Table::duals, made) ==
        "stage,name,index_1,index_2,mean,min,max,kind\n"
        "1,water,,,-4,-4,-4,constraint\n"
        "1,river,\"a,b\",c,-4,-4,-4,hard\n");
}

TEST_CASE("costs carry their discount, and violations their probability and weight") {
  Sample made = sample(2, 2, 2);
  made.problem.stages[1].discount = 0.9;
  CHECK_HAS(csv_of(Table::costs, made), "\n2,fuel,b,5,5,5,0.9\n");
  const std::string header = "stage,name,index_1,mean,min,max,probability,weight\n";
  CHECK(csv_of(Table::violations, made) == header);
  violate(made, 2, 1, 8, 0.25);
  CHECK(csv_of(Table::violations, made) == header + "2,river,P1,2,0,8,0.25,2\n");
}

TEST_CASE("a label is never a formula, and a number stays a number") {
  CHECK(csv_cell("São \"Paulo\"\n") == "\"São \"\"Paulo\"\"\n\"");
  for (const std::string label : {"=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "-inf", "-", "+-1"}) {
    CHECK(csv_cell(label) == "'" + label);
  }
  CHECK(csv_cell("=f(1,2)") == "\"'=f(1,2)\"");
  for (const std::string label : {"-1", "-2.5e-3", "+7", "a-b", ""}) CHECK(csv_cell(label) == label);
}

TEST_CASE("a failure's document has every key, as null") {
  const ParsedJson json(json_text({.diagnostics = {{.code = "usage", .message = "no"}}, .failed = true}));
  CHECK(json.at("/format") == "1");
  CHECK(json.at("/status") == "error");
  for (const char* key :
       {"/method", "/iterations", "/seconds", "/exact", "/cost/bound", "/cost/value", "/cost/half_width",
        "/violation/bound", "/violation/worst", "/violation/expected"}) {
    CHECK(json.at(key) == "null");
  }
  CHECK(json.at("/history") == "[]");
  CHECK(json.at("/diagnostics/0/message") == "no");
  CHECK(json.at("/diagnostics/0/line") == "null");
}

TEST_CASE("the document lists cost parts and violations") {
  Sample made = sample();
  violate(made, 1, 1, 1);
  violate(made, 3, 2, 4);
  const ParsedJson json = json_of(made);
  CHECK(json.at("/cost/parts/1/indices/0") == "b");
  CHECK(json.number("/cost/parts/1/value") == 15);
  CHECK(json.at("/violations/0/indices/0") == "P2");
  CHECK(json.number("/violations/0/weighted") == 8);
  CHECK(json.number("/violations/0/stages/0/stage") == 3);
  CHECK(json.number("/model/hard_constraints") == 2);
  CHECK(json.number("/model/states") == 1);
}

TEST_CASE("the status is coarse and the reason precise") {
  Sample made = sample();
  for (const auto& [stop, status, reason] : {std::tuple{Stop::stalled, "limit", "stalled"},
                                             {Stop::too_noisy, "limit", "too_noisy"},
                                             {Stop::time_limit, "limit", "time_limit"},
                                             {Stop::numerical_failure, "error", "numerical_failure"},
                                             {Stop::too_large, "error", "too_large"},
                                             {Stop::unbounded, "unbounded", "unbounded"}}) {
    made.result.stop = stop;
    CHECK(json_of(made).at("/status") == status);
    CHECK(json_of(made).at("/reason") == reason);
  }
}

TEST_CASE("infinite figures and broken labels still give valid JSON") {
  Sample made = sample();
  made.result.evaluation->cost_half_width = infinity;
  made.problem.entities[made.problem.stages[0].cost_parts[0]].indices = {"\xff\x1b"};
  const ParsedJson json = json_of(made);
  CHECK(json.at("/cost/half_width") == "null");
  CHECK(json.at("/cost/parts/0/indices/0") == "\xef\xbf\xbd\x1b");
}

}  // namespace
}  // namespace pfsddp::report
