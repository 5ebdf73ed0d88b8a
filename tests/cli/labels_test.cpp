// Labels of stages and units, in the summary, the tables and the workbook.
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

const std::string labelled = R"(cp models/reservoir.sddp m.sddp; cat >>m.sddp <<'END'
param name[Stage] = ["=1+1", "<b>_x0041_", "March"];
label name[t];
unit volume, river "hm3";
unit fuel "EUR";
END
)";

TEST_CASE_FIXTURE(Shell, "labels and units show in the summary and the tables, and stay text") {
  const std::string summary = run(labelled + "pfsddp solve m.sddp --out o").out;
  CHECK_HAS(summary, "3 (March)");
  CHECK_HAS(summary, " 20 hm3 ");
  CHECK_HAS(summary, "Expected cost: 8500 EUR\n");
  CHECK_HAS(read("o/variables.csv"), "kind,label,unit\n");
  CHECK_HAS(read("o/variables.csv"), ",state,'=1+1,hm3\n");
  CHECK_HAS(read("o/state_values.csv"), ",March,EUR per hm3\n");
  // They are no part of the problem.
  CHECK(run("pfsddp simulate models/reservoir.sddp --policy o --json").json().at("/policy/reused") == "null");
}

TEST_CASE_FIXTURE(Shell, "the workbook has stages down and members across, with the planner's sign") {
  run(labelled + "pfsddp solve m.sddp --out o");
  write("read.sddp", R"model(stages 1;
table states[stage] from "o/results.xlsx" sheet "States";
table values[stage] from "o/results.xlsx" sheet "Values of states";
table costs[stage] from "o/results.xlsx" sheet "Costs";
table means[stage, name] from "o/variables.csv";
table changes[stage] from "o/state_values.csv";
check [k in 1..3]: states[k]."volume (hm3)" == means[k, "volume"].mean;
check [k in 1..3]: values[k]."volume (EUR per hm3)" == -changes[k].cost_change;
check: values[2]."volume (EUR per hm3)" > 0;
check: abs(sum(costs[k]."fuel (EUR)" for k in 1..3) - 8500) < 1e-6;
check: states[1].label == "=1+1" and states[2].label == "<b>_x0041_";)model");
  const Run checked = run("pfsddp check read.sddp");
  CHECK_MESSAGE(checked.exit == 0, checked.err);
}

TEST_CASE_FIXTURE(Shell, "a workbook of the user's stays, and stops no run") {
  const Run solved = run("mkdir o; echo mine >o/results.xlsx; pfsddp solve models/reservoir.sddp --out o");
  CHECK(solved.exit == 0);
  CHECK_HAS(solved.err, "W803");
  CHECK(read("o/results.xlsx") == "mine\n");
}

TEST_CASE_FIXTURE(Shell, "`label` and `unit` stay free as names") {
  write("m.sddp",
        "stages 1; param label = 2; var unit >= label; minimize cost: unit; unit unit \"t\"; label label;");
  CHECK(run("pfsddp solve m.sddp --json").json().number("/cost/value") == 2);
}

}  // namespace
}  // namespace pfsddp::testing
