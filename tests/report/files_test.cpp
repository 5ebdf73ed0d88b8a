#include "report/csv/cells.hpp"
#include "report/csv/scenario_tables.hpp"
#include "report/csv/stage_tables.hpp"
#include "report/document.hpp"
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
  return ParsedJson(
      json_text({.problem = std::make_shared<const Problem>(made.problem), .result = made.result}));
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
        "stage,name,index_1,index_2,violation_change,cost_change,mean,min,max,kind\n"
        "1,water,,,,,-4,-4,-4,constraint\n"
        "1,river,\"a,b\",c,,,-4,-4,-4,hard\n");
}

TEST_CASE("costs carry their discount, and violations their probability and weight") {
  Sample made = sample(2, 2, 2);
  made.problem.stages[1].discount = 0.9;
  CHECK_HAS(csv_of(Table::costs, made), "\n2,fuel,b,5,5,5,0.9\n");
  const std::string header = "stage,name,index_1,mean,min,max,probability,weight,found_by,search_max\n";
  CHECK(csv_of(Table::violations, made) == header);
  violate(made, 2, 1, 8, 0.25);
  CHECK(csv_of(Table::violations, made) == header + "2,river,P1,2,0,8,0.25,2,evaluation,\n");
}

TEST_CASE("a state's value goes by its name, and neither an added state nor a stage 0 is shown") {
  Sample made = sample(3);
  made.problem.stages[0].number = 0;
  made.problem.stages[2].columns.front() = made.problem.stages[2].columns.back();
  CHECK(csv_of(Table::state_values, made) ==
        "stage,name,index_1,violation_change,cost_change,mean,min,max,kind\n2,volume,,,,-9,-9,-9,state\n");
  for (const Table table : all_tables) CHECK_LACKS(csv_of(table, made), "\n0,");
}

TEST_CASE("a scenario's lines hold its draws, the user's names, and what it violates or breaks") {
  Sample made = sample(1);
  made.problem.stages[0].outcomes[0].label = R"(rain["a, b", 2] = -1.5, sky = "=dry", pair = (1, "x"))";
  std::map<std::string, std::string> files;
  ScenarioTables tables(made.problem,
                        [&](const std::string& name, std::string_view text) { files[name] += text; });
  const StageRecord record{0,
                           {777, 1, 2, 888},
                           {3},
                           {4, 5, 6},
                           {7, 8, 9},
                           {10},
                           {{{-1, -2, -3}, {-4}}, {{21, 22, 23}, {24}}},
                           {11, 0, 12},
                           true};
  CHECK(count(tables.add("=1953", {0, 0.25, 15, {24}, true, {&record}})) == tables.series());
  CHECK(files.size() == scenario_file_names().size());
  CHECK(files["scenarios.csv"] == "scenario,probability,cost,violation,broken\n'=1953,0.25,15,24,1\n");
  CHECK(files["scenario_draws.csv"] ==
        "scenario,stage,name,index_1,index_2,value\n'=1953,1,rain,\"a, b\",2,-1.5\n'=1953,1,sky,,,'=dry\n"
        "'=1953,1,pair,,,\"(1, \"\"x\"\")\"\n");
  CHECK(files["scenario_variables.csv"] ==
        "scenario,stage,name,index_1,value\n'=1953,1,volume,,1\n'=1953,1,release,,2\n'=1953,1,head,,3\n");
  CHECK(files["scenario_violations.csv"] ==
        "scenario,stage,name,index_1,value,broken\n'=1953,1,water,,11,1\n'=1953,1,river,P2,12,0\n");
  CHECK_HAS(files["scenario_costs.csv"], ",1,fuel,b,5\n");
  CHECK_HAS(files["scenario_duals.csv"], ",1,river,P1,-2,22,8\n");
  CHECK_HAS(files["scenario_state_values.csv"], ",1,volume,,-4,24,10\n");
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
