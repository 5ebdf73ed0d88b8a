// The release's results have no manifest, and its exports no mark. New runs replace them, and nothing that
// only resembles them.
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

class ReleasedFiles : public Shell {
 public:
  // In a fresh copy of the release's files.
  Run after(const std::string& change, const std::string& command) const {
    const Run changed =
        run("set -e; rm -rf results exports; released='" PFSDDP_SOURCE_DIR
            "/tests/released'\n"
            "cp -r \"$released/results\" \"$released/exports\" \"$released/models/reservoir.sddp\" .; chmod "
            "-R u+w results exports reservoir.sddp\n" +
            change);
    REQUIRE_MESSAGE(changed.exit == 0, changed.err);
    return run(command);
  }

  const std::string model = " reservoir.sddp --set opening=0 --quiet ";
  const std::string solve = "pfsddp solve" + model + "--out results";
  const std::string simulate = "pfsddp simulate" + model + "--policy results --out results";
  const std::string compare = "pfsddp compare" + model + "--out results";
};

TEST_CASE_FIXTURE(ReleasedFiles, "every command runs again into a folder of the release") {
  for (const std::string& first :
       {solve, solve + " --resume results", solve + " --json >results/summary.json", simulate, compare}) {
    const Run again = after("", "set -e; " + first + ";" + compare + ";" + simulate + ";" + solve);
    CHECK_MESSAGE(again.exit == 0, first, again.err);
    CHECK_LACKS(run("ls results").out, "scenario");
  }
  // The release has run in a folder that had a manifest.
  CHECK(after("pfsddp solve cases/tie.sddp --out new; cp new/.pfsddp-manifest results", simulate).exit == 0);
}

TEST_CASE_FIXTURE(ReleasedFiles, "every policy of the release is known as one") {
  const Run replaced =
      run("for policy in '" PFSDDP_SOURCE_DIR
          "'/tests/released/policies/*; do\n"
          "cat \"$policy\" >policy.json; pfsddp solve cases/tie.sddp --quiet --out . || exit; done");
  CHECK_MESSAGE(replaced.exit == 0, replaced.err);
}

TEST_CASE_FIXTURE(ReleasedFiles, "a result of the release that was changed is the user's") {
  for (const auto& [name, edit] : std::initializer_list<std::pair<std::string, std::string>>{
           {"variables.csv", "s/$/,note/"},
           {"variables.csv", "s/$/\\r/"},
           {"variables.csv", "/,var$/d"},
           {"variables.csv", "2s/,,[^,]*/,,12345/"},
           {"duals.csv", "$a\\total,,,1,1,1,1,1,1,1,1,hard"},
           {"costs.csv", "2,$d"},
           {"violations.csv", "$d"},
           {"scenarios.csv", "$d"},
           {"scenario_costs.csv", "2s/$/.50/"},
           {"summary.json", "3a\\  \"note\": 1,"},
           {"summary.json", "/^  \"gap\"/d"},
           {"report.html", "$a\\<p>mine</p>"}}) {
    const Run refused =
        after(std::string("sed -i '").append(edit).append("' results/").append(name), simulate);
    CHECK_MESSAGE(refused.exit == 1, name, ": ", edit);
    CHECK_HAS(refused.err, name + ": it exists");
  }
  CHECK_HAS(after("rm results/summary.json", solve).err, "variables.csv: it exists");
}

TEST_CASE_FIXTURE(ReleasedFiles, "an export of the release is replaced, unless it was changed") {
  for (const auto& [options, name] : std::initializer_list<std::pair<std::string, std::string>>{
           {"--extensive --out exports/tree.lp", "tree.lp"},
           {"--extensive --format mps --out exports/tree.mps", "tree.mps"},
           {"--format sof --penalty 9 --out exports/graph.json", "graph.json"},
           {"--out exports", "stage-2-step-1.lp"},
           {"--format mps --out exports", "stage-2-step-2.mps"}}) {
    const std::string compile = "pfsddp compile" + model + options;
    CHECK(after("", compile).exit == 0);
    CHECK_HAS(read("exports/" + name), "pfsddp, checksum");
    for (const char* edit : {"1d", "$d", "$i\\* mine", "$a\\mine"})
      CHECK_HAS(after(std::string("sed -i '") + edit + "' exports/" + name, compile).err,
                name + ": it exists");
  }
}

}  // namespace
}  // namespace pfsddp::testing
