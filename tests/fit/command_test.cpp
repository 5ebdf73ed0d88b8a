// The written files, in models that the real program trains and simulates.
#include <fmt/format.h>

#include <sstream>

#include "tests/fit/support.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

constexpr std::string_view lakes = R"(
include "flow-fit/flow.sddp";
state volume[flow_Site] in [0, 100] initial 20;
var release[flow_Site] >= 0;
var thermal >= 0;
constraint water[s in flow_Site]: volume[s] == prev(volume[s]) + flow[s] - release[s];
hard demand: sum(release[s] for s in flow_Site) + thermal >= 170;
expr seen[s in flow_Site] = flow[s];
minimize fuel: thermal;
)";

class Study : public Shell {
 public:
  // Its standard output.
  std::string succeed(const std::string& script) const {
    const Run done = run(script);
    REQUIRE_MESSAGE(done.exit == 0, script, '\n', done.err, done.out);
    return done.out;
  }

  // Trains the lakes over that horizon, and returns the flows that they see in a simulation, by
  // `scenario,stage,site`.
  std::map<std::string, double> flows(const std::string& horizon, const std::string& options) const {
    write("m.sddp", horizon + std::string(lakes));
    CHECK(run("pfsddp check m.sddp").err == "");
    succeed(
        "pfsddp solve m.sddp --iterations 2 --simulations 0 --explain 0 --threads 1 --out p && "
        "pfsddp simulate m.sddp --policy p --threads 1 --out r " +
        options);
    std::map<std::string, double> seen;
    std::istringstream lines(read("r/scenario_variables.csv"));
    for (std::string line; std::getline(lines, line);) {
      const std::size_t name = line.find(",seen,");
      if (name == std::string::npos) continue;
      const std::size_t value = line.rfind(',');
      seen[line.substr(0, value).erase(name, 5)] = std::stod(line.substr(value + 1));
    }
    return seen;
  }
};

// Twelve years, of which the fourth is missing, and one more value.
fit::History gapped_history() {
  fit::History history = KnownProcess().history(12);
  fit::Matrix& values = history.paths.front().values;
  for (int step = 12; step < 16; ++step) values[0][step] = values[1][step] = fit::gap;
  values[1][21] = fit::gap;
  return history;
}

TEST_CASE("the history replays exactly, year by year and as one record, under either process") {
  const fit::History history = gapped_history();
  const fit::Path& path = history.paths.front();
  for (const std::string options : {"--order 2 --outcomes 3", "--markov 2"}) {
    INFO(options);
    const Study study;
    study.write("flow.csv", quarterly_csv(history));
    CHECK_HAS(study.succeed("pfsddp fit flow.csv " + options),
              "11 scenarios of 4 stages; the process fills 1 gap\n");
    const auto years = study.flows("stages 6;", "--scenarios flow-fit/flow_history.csv");
    const auto record = study.flows("stages 4 repeat from 1; discount 0.5 per cycle;",
                                    "--scenarios flow-fit/flow_record.csv");
    CHECK(years.size() == 11 * 4 * 2);
    CHECK(record.size() == 12 * 4 * 2);
    for (int site = 0; site < 2; ++site) {
      for (int step = 0; step < path.steps(); ++step) {
        if (fit::is_gap(path.values[site][step])) continue;
        const auto wanted = doctest::Approx(path.values[site][step]).epsilon(1e-11);
        CHECK(years.at(fmt::format("{},{},{}", 1901 + step / 4, step % 4 + 1, history.sites[site])) ==
              wanted);
        CHECK(record.at(fmt::format("record,{},{}", step + 1, history.sites[site])) == wanted);
      }
    }
  }
}

TEST_CASE("a model draws from the very process that the page's series come from") {
  const fit::History history = gapped_history();
  const fit::Fit fitted =
      try_fitting(history, {.orders = {2}, .outcomes = 3, .first_season = 3}).fitted.value();
  const fit::Autoregression& model = *fitted.autoregression();
  const Study study;
  study.write("flow.csv", quarterly_csv(history));
  study.succeed("pfsddp fit flow.csv --order 2 --outcomes 3 --first-season 3");
  study.write("s.csv", csv_of("scenario,stage,flow_outcome,flow_observed[a],flow_observed[b]", 7,
                              [](int k) { return fmt::format("s,{},{},,", k + 1, k % 3 + 1); }));
  const auto seen = study.flows("stages 7;", "--scenarios s.csv");
  for (int site = 0; site < 2; ++site) {
    const std::vector<fit::Regression>& seasons = model.sites[site].seasons;
    fit::Vector departures{0, 0};
    for (int stage = 0; stage < 7; ++stage) {
      const fit::Regression& season = seasons[(stage + 2) % 4];
      departures.push_back(season.coefficients[0] * departures[stage + 1] +
                           season.coefficients[1] * departures[stage] +
                           model.residuals[(stage + 2) % 4][stage % 3][site]);
      CHECK(seen.at(fmt::format("s,{},{}", stage + 1, history.sites[site])) ==
            doctest::Approx(season.mean + departures.back()).epsilon(1e-10));
    }
  }
  CHECK_HAS(study.read("flow-fit/flow_history.csv"),
            fmt::format("\n1901,1,{},", history.paths[0].values[0][2]));
  CHECK_HAS(study.read("flow-fit/flow_history.csv"), "\n1904,1,inf,inf,0\n1904,2,,,0\n");
}

TEST_CASE("invented water is the first tier, and is no more than the process lacks") {
  // The mean is 10 and the residuals are -10 and 10, so a stage that follows 0 has -5 or 15.
  const Study study;
  study.write("flow.csv",
              csv_of("year,flow", 40, [](int k) { return fmt::format("{},{}", 1901 + k, k % 2 * 20); }));
  study.succeed(
      "pfsddp fit flow.csv --order 0 --outcomes 2 && sed -i 's/,0$/,1/' flow-fit/flow_seasons.csv && "
      "echo flow,1,1,0.5 >> flow-fit/flow_coefficients.csv");
  study.write("m.sddp", R"(stages 2;
include "flow-fit/flow.sddp";
var release >= 0;
constraint water: release == flow;
hard river weight 1000: release >= 1;
maximize sales: 1e6 * release;)");
  const ParsedJson result(
      study.succeed("pfsddp solve m.sddp --set 'flow_first[flow]=0' --gap 1e-9 --explain 0 --json"));
  CHECK(result.at("/violations/0/name") == "flow_invented_water");
  CHECK(result.at("/violations/0/priority") == "1");
  CHECK(result.number("/violations/0/largest") == doctest::Approx(5));
  CHECK(result.at("/violations/1/name") == "river");
  CHECK(result.number("/cost/value") == doctest::Approx(1e6 * 15 / 2));
}

TEST_CASE("a chain of simulated paths has their mean in each stage, and can start in a given state") {
  const Study study;
  study.write("price.csv", "path,1,2,3\na,10,20,30\nb,10,22,70\nc,50,60,72\nd,54,20,34\n");
  const ParsedJson fitted(study.succeed("pfsddp fit price.csv --markov 2 --json"));
  CHECK(fitted.at("/status") == "ok");
  CHECK(fitted.number("/fit/chain/1/transitions/1/0") == 0.5);
  study.write("m.sddp",
              "param n = 3;\nstages n;\ninclude \"price-fit/price.sddp\";\nminimize bill: price;\n");
  const auto cost = [&](const std::string& options) {
    return ParsedJson(study.succeed("pfsddp solve m.sddp --gap 1e-9 --json " + options))
        .number("/cost/value");
  };
  CHECK(cost("--set n=4") == doctest::Approx(31 + 30.5 + 51.5 + 31));
  CHECK(cost("--set n=2 --set price_first_state=1") == doctest::Approx(10 + 62.0 / 3));
}

TEST_CASE("a site's name stays text in every file") {
  fit::History history = KnownProcess().history(10);
  fit::Matrix& values = history.paths.front().values;
  for (int k = 0; k < 3; ++k) values.push_back(values[k]);
  history.sites = {R"("<script>x</script>, ""y""; stages 9")", "=1+1", "007", "Outcome", "São\x1b[2J"};
  const Study study;
  study.write("flow.csv", quarterly_csv(history));
  CHECK_LACKS(study.succeed("pfsddp fit flow.csv --outcomes 2"), "\x1b");
  CHECK_LACKS(study.read("flow-fit/flow.html"), "<script");
  CHECK_HAS(study.read("flow-fit/flow_sites.csv"), "\n'=1+1,");
  const auto seen = study.flows("stages 4;", "--scenarios flow-fit/flow_history.csv");
  CHECK(seen.size() == 10 * 4 * 5);
  CHECK(seen.at("1902,1,7") == doctest::Approx(values[2][4]));
}

TEST_CASE("a fit replaces only its own files, and is the same each time") {
  const Study study;
  const std::string csv = quarterly_csv(KnownProcess().history(10));
  study.write("flow_history.csv", csv);
  CHECK_HAS(study.run("pfsddp fit flow_history.csv --name flow --out .").err, "it is an input of this run");
  CHECK(study.read("flow_history.csv") == csv);
  const std::string fit = "pfsddp fit flow_history.csv --name flow ";
  study.succeed(fit + "--out first && " + fit + "--markov 2 && " + fit + "&& diff -r first flow-fit");
  study.succeed("echo '# mine' >> flow-fit/flow.sddp");
  const Run refused = study.run(fit + "--json");
  CHECK(refused.exit == 1);
  CHECK(refused.json().at("/diagnostics/0/code") == "E802");
  CHECK(study.read("flow-fit/flow.sddp").ends_with("# mine\n"));
  for (const char* options :
       {"--name ../x", "--name prev", "--markov 2 --order 1", "--order 1,x", "--column z"})
    CHECK_MESSAGE(study.run(fit + options).exit == 2, options);
}

}  // namespace
}  // namespace pfsddp::testing
