// report.html in headless Chromium: what it shows, and what its controls do.
#include <unistd.h>

#include <vector>

#include "tests/support/needs.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

struct Visit {
  std::string name{};
  std::string command{};  // After `pfsddp`, and without --out.
  std::string probe{};    // The members of a JavaScript object, which are evaluated in order. See probes.js.
  int width = 1100;
};

// Starting the browser takes the longest, so one start opens several reports, each in a frame.
class Browser : public Shell {
 public:
  // Gives {name: {what its probe found}}. No page may have a fault.
  ParsedJson visit(const std::vector<Visit>& visits) {
    std::string frames = "<!doctype html><meta charset=utf-8><pre></pre>";
    for (const Visit& page : visits) {
      const Run made = run("pfsddp " + page.command + " --quiet --threads 1 --out " + page.name);
      const std::string report = read(page.name + "/report.html");
      REQUIRE_MESSAGE(!report.empty(), made.err);
      write(page.name + ".html", report + "<script>" + read_file(PFSDDP_SOURCE_DIR "/tests/html/probes.js") +
                                     "function probe() { return {" + page.probe +
                                     ", faults: faults()}; }</script>");
      frames += "<iframe id=" + page.name + " src=" + page.name +
                ".html width=" + std::to_string(page.width) + "></iframe>";
    }
    write("frames.html", frames + R"(<script>onload = () => {
      const found = [...document.querySelectorAll("iframe")]
        .map((frame) => [frame.id, frame.contentWindow.probe()]);
      document.querySelector("pre").textContent = JSON.stringify(Object.fromEntries(found))
        .replace(/[<>&\u00a0]/g, (sign) => "\\u" + sign.charCodeAt(0).toString(16).padStart(4, "0"));
    }</script>)");
    const Run shown = run(
        std::string("HOME=$PWD timeout 100 chromium --headless --disable-gpu --disable-quic --no-first-run "
                    "--disable-background-networking --disable-component-update --disable-sync "
                    "--user-data-dir=profile --allow-file-access-from-files --enable-logging=stderr ") +
        (geteuid() == 0 ? "--no-sandbox " : "") + "--dump-dom frames.html 2>log; grep CONSOLE log >&2");
    console = shown.err;
    const std::size_t start = shown.out.find("<pre>{");
    REQUIRE_MESSAGE(start != std::string::npos, read("log"));
    ParsedJson found(shown.out.substr(start + 5, shown.out.find("</pre>") - start - 5));
    for (const Visit& page : visits) CHECK_MESSAGE(found.at('/' + page.name + "/faults") == "", page.name);
    return found;
  }

  std::string console;  // All that the pages logged.
};

TEST_CASE_FIXTURE(Browser, "the page shows a violation that only a stress path has" * needs("chromium")) {
  write("m.sddp", R"(stages 20;
random rain in {0, 20};
state volume >= 0 initial 0;
constraint water: volume == prev(volume) + rain;
hard reserve when t == T: volume >= 10;
)");
  const ParsedJson found = visit({{"rare", "solve m.sddp --iterations 5 --simulations 50", R"(
        verdict: textOf("#verdict"), map: textOf("#violations"), cell: readout("#hard-map", "ArrowRight"))"}});
  CHECK(console == "");
  CHECK_HAS(found.at("/rare/verdict"), "The search for the worst path found 1 violated");
  CHECK_HAS(found.at("/rare/map"), "only on a stress path");
  CHECK(found.at("/rare/cell") == "reserve, stage 20|In the sample|none|Largest on a stress path|10");
}

TEST_CASE_FIXTURE(Browser,
                  "the page gives the verdict, and its controls change the charts" * needs("chromium")) {
  const std::string stages = R"(first: readout("#fan", "Home"), last: readout("#fan", "End"))";
  const ParsedJson found = visit({
      {"random", "solve models/reservoir.sddp --gap 1e-7",
       R"(
        verdict: textOf("#verdict"), bounds: readout("#cost-bounds", "End"),
        cell: readout("#hard-map", "ArrowRight"),
        parts: textOf("#cost-parts"), line: textOf("#file1-line14 code"), )" +
           stages},
      {"controls", "solve models/cascade/cascade.sddp --join 1", R"(
        before: marksOf("#fan"), typed: enter("#fan-list-search", "TURB ridge"), after: marksOf("#fan"),
        title: textOf("#fan b"), listed: countOf("#fan-list option"),
        keptBefore: countOf("#kept figure"), cleared: enter("#fan-list-search", "spilled"),
        down: press("#fan-list-search", "ArrowDown"),
        next: textOf("#fan b"), kept: find("#keep").click(), keptAfter: countOf("#kept figure"),
        unmatched: enter("#fan-list-search", "no such name"), status: textOf("#fans .picker .note"),
        learned: marksOf("#future-cost"), slid: enter("#slice-iteration", 0), blank: marksOf("#future-cost"),
        noCuts: textOf("#slice-notes"), along: enter("#slice-state", "volume[Plain]"),
        stage: enter("#slice-stage", "3"),
        axis: find("#future-cost .canvas").textContent)",
       360},
      {"simulated", "simulate models/reservoir.sddp --policy random",
       R"(verdict: textOf("#verdict"), slider: find("#slice-iteration").checkVisibility(), )" + stages},
  });
  CHECK(console == "");
  CHECK_HAS(found.at("/random/verdict"), "1 violated");
  CHECK_HAS(found.at("/random/verdict"),
            "That is unavoidable: no policy violates less in the worst scenario.");
  CHECK_HAS(found.at("/random/verdict"), "exact, over all 9 scenarios");
  CHECK_HAS(found.at("/random/bounds"), "|Lower bound|8,500|Policy|8,500");
  CHECK(found.at("/random/cell") ==
        "river, stage 3|Chance|11.1%|Mean|2.22222|Largest|20|Weighted mean|2.22222");
  CHECK_HAS(found.at("/random/parts"), "8500");
  CHECK(found.at("/random/line") == "hard river: release + spill >= 50;");
  CHECK(found.at("/random/first") == "Stage 1|Value|60");
  CHECK(found.at("/random/last") ==
        "Stage 3|Mean|10|Median|0|25% to 75%|0 to 10|5% to 95%|0 to 40|Range|0 to 40");

  CHECK(found.at("/controls/title") == "turbined[Ridge]");
  CHECK(found.at("/controls/listed") == "1");
  CHECK(found.at("/controls/after") != found.at("/controls/before"));
  CHECK(found.at("/controls/next") == "spilled[Brook]");
  CHECK(found.number("/controls/keptAfter") == found.number("/controls/keptBefore") + 1);
  CHECK(found.at("/controls/status") == "No name matches.");
  CHECK(found.at("/controls/blank") != found.at("/controls/learned"));
  CHECK_HAS(found.at("/controls/noCuts"), "iteration 0: 0 cuts.");
  CHECK_HAS(found.at("/controls/axis"), "volume[Plain] entering stage 3");

  CHECK_HAS(found.at("/simulated/verdict"), "All satisfied");
  CHECK(found.at("/simulated/slider") == "false");
  CHECK(found.at("/simulated/last") == found.at("/random/last"));
}

TEST_CASE_FIXTURE(Browser, "the page is for the planner first, in the model's own labels and units" *
                               needs("chromium")) {
  write("hub.sddp", R"(stages 3; set Node = {"hub", "town"}; param load[Node] = [0, 5];
    var made >= 0; var sent;
    constraint power[n in Node]: (if n == "hub" then made - sent else sent) == load[n];
    minimize fuel: t * made;)");
  const ParsedJson found = visit({
      {"weekly",
       "solve models/weekly/weekly.sddp --set last_week=4 --set 'capacity[oil]=0' --set 'capacity[gas]=250'",
       R"js(
        order: [...document.querySelectorAll("main > section")].map((section) => section.id).join(" "),
        first: textOf("#first-stage"), axis: find("#fan .canvas").textContent, at: readout("#fan", "End"),
        undownloadable: countOf("figure") - countOf("figure .download"), table: downloaded("#fan"),
        worth: Math.min(...downloaded("#kept figure").split("\n").slice(1, -1).map((line) => line.split(",")[2])),
        kept: textOf("#kept figure"))js"},
      {"long", "solve cases/lake.sddp --set least_flow=45", R"(bounds: textOf("#cost-bounds"))"},
      {"hub", "solve hub.sddp", R"(opening: textOf("#fan b"))"},
  });
  CHECK(console == "");
  CHECK(found.at("/weekly/order").starts_with("verdict first-stage violations "));
  CHECK(found.at("/weekly/order").ends_with(" costs fans bounds futures source"));
  CHECK_HAS(found.at("/weekly/first"), "What to do in stage 1 (2027-06-07)");
  CHECK_HAS(found.at("/weekly/first"), " hm3");
  CHECK_HAS(found.at("/weekly/axis"), "2027-06-14");
  CHECK_HAS(found.at("/weekly/at"), "Stage 4 (2027-06-28)|");
  CHECK(found.at("/weekly/undownloadable") == "0");
  CHECK(found.at("/weekly/table")
            .starts_with("stage,label,mean,min,max,p05,p25,median,p75,p95\n1,2027-06-07,"));
  CHECK_HAS(found.at("/weekly/kept"), "(EUR per hm3)");
  CHECK(found.number("/weekly/worth") > 0);
  CHECK_HAS(found.at("/long/bounds"), "so they differ from this curve");
  CHECK(found.at("/hub/opening") == "power[town]");
}

TEST_CASE_FIXTURE(Browser, "slices are the functions that can be worked out by hand" * needs("chromium")) {
  // From stage 3 on, a unit earns 16 in that stage's money.
  write("seller.sddp", R"(stages 3; discount 0.5; param price[Stage] = [1, 1, 16];
    state stock in [0, 10] initial 10; var sold >= 0;
    constraint balance: stock == prev(stock) - sold; maximize sales: price[t] * sold;)");
  // The tanks share no row. From stage 2 on, the violation is (10 - a) + 3 (10 - b).
  write("tanks.sddp",
        R"(stages 2; set Tank = {"a", "b"}; param opening[Tank] = [4, 6]; param care[Tank] = [1, 3];
    state level[k in Tank] in [0, 8] initial opening[k]; var drawn[Tank] >= 0; var bought >= 0;
    constraint balance[k in Tank]: level[k] == prev(level[k]) - drawn[k];
    constraint demand: sum(drawn[k] for k in Tank) + bought >= 5;
    hard reserve[k in Tank] when t == 2 weight care[k]: level[k] + drawn[k] >= 10;
    minimize purchases: (3 - t) * bought;)");
  const ParsedJson found = visit({
      {"seller", "solve seller.sddp --join 1",
       R"(stage: enter("#slice-stage", "3"), at: alongSlice("#future-cost"))"},
      {"tanks", "solve tanks.sddp --join 1", R"(
        a: enter("#slice-state", "level[a]"), alongA: alongSlice("#future-expected"),
        b: enter("#slice-state", "level[b]"), alongB: alongSlice("#future-expected"),
        notes: textOf("#slice-notes"))"},
      {"levels", "solve models/reservoir.sddp --gap 1e-7", R"(
        worst: alongSlice("#future-worst"), expected: alongSlice("#future-expected"),
        cost: alongSlice("#future-cost"))"},
      {"induced", "solve cases/empty_by_end.sddp --join 1", R"(
        stage: enter("#slice-stage", "3"), at: alongSlice("#future-cost"),
        hatched: countOf("#future-cost .forbidden"),
        slid: enter("#slice-iteration", 0), hatchedAtFirst: countOf("#future-cost .forbidden"))"},
  });
  CHECK(console == "");
  CHECK(found.at("/seller/at/0") == "stock = 0|Upper bound|0");
  CHECK(found.at("/seller/at/1") == "stock = 5|Upper bound|80");
  CHECK(found.at("/seller/at/2") == "stock = 10|Upper bound|160");

  CHECK(ParsedJson(read("tanks/policy.json")).at("/blocks") == "2");
  CHECK(found.at("/tanks/alongA/0") == "level[a] = 0|Lower bound|22");
  CHECK(found.at("/tanks/alongA/2") == "level[a] = 8|Lower bound|14");
  CHECK(found.at("/tanks/alongB/0") == "level[b] = 0|Lower bound|36");
  CHECK(found.at("/tanks/alongB/2") == "level[b] = 8|Lower bound|12");
  CHECK_HAS(found.at("/tanks/notes"), "The other states are held at their values in the plan.");

  // Two dry stages bring 20 of the 100 that the river needs, once in nine. Stage 1 has paid 2500 of the 8500.
  CHECK(found.at("/levels/worst/0") == "volume = 0|Lower bound|80");
  CHECK(found.at("/levels/worst/1") == "volume = 60|Lower bound|20");
  CHECK(found.at("/levels/worst/2") == "volume = 120|Lower bound|0");
  CHECK(found.at("/levels/expected/1") == "volume = 60|Lower bound|2.22222");
  CHECK(found.at("/levels/cost/1") == "volume = 60|Lower bound|6,000");

  // The last stage can ship 1000.
  CHECK(found.at("/induced/at/0") == "stock = 0|Lower bound|0");
  CHECK_HAS(found.at("/induced/at/1"), "stock = 1,125|");
  CHECK_HAS(found.at("/induced/at/1"), "cannot be met");
  CHECK(found.at("/induced/hatched") == "1");
  CHECK(found.at("/induced/hatchedAtFirst") == "0");
}

TEST_CASE_FIXTURE(Browser, "a run that lacks something says so" * needs("chromium")) {
  write("single.sddp", "stages 1; var x in [1, 2]; minimize cost: x;");
  write("endless.sddp", "stages 2; var x >= 0; maximize gain: x;");
  const std::string all =
      R"(text: textOf("main"), charts: countOf(".canvas"), links: countOf("#verdict .quote a"))";
  const ParsedJson found = visit({
      {"single", "solve single.sddp", all},
      {"extensive", "solve models/reservoir.sddp --method extensive", all},
      {"penalty", "solve models/reservoir.sddp --method penalty --penalty 10", all},
      {"paper", "solve cases/tie.sddp --method paper", all},
      {"sampled", "solve cases/endless.sddp --iterations 3 --simulations 30", all},
      {"unevaluated", "solve cases/endless.sddp --iterations 2 --simulations 0", all},
      {"infeasible", "solve cases/empty_by_end.sddp --set opening=3500", all, 360},
      {"unbounded", "solve endless.sddp", all},
  });
  CHECK(console == "");
  CHECK_HAS(found.at("/single/text"), "The model has none");
  CHECK_HAS(found.at("/single/text"), "No state enters");
  CHECK_HAS(found.at("/extensive/text"), "The extensive form has no cuts.");
  CHECK_HAS(found.at("/extensive/text"), "The mean and the range are over 9 scenarios.");
  CHECK_HAS(found.at("/penalty/text"), "Future cost, with penalties");
  CHECK_LACKS(found.at("/penalty/text"), "Future violation");
  CHECK_HAS(found.at("/paper/text"), "NOT PROVEN");
  CHECK_LACKS(found.at("/paper/text"), "optimum is at least");
  CHECK_HAS(found.at("/sampled/text"), "95% interval of the final policy");
  CHECK_HAS(found.at("/sampled/text"), "over 30 sampled scenarios");
  CHECK_HAS(found.at("/unevaluated/text"), "The policy was not evaluated");
  CHECK_HAS(found.at("/infeasible/text"), "constraint empty when t == T");
  CHECK(found.number("/infeasible/links") >= 2);
  CHECK(found.at("/infeasible/charts") == "0");
  CHECK_HAS(found.at("/unbounded/text"), "unbounded");
}

TEST_CASE_FIXTURE(Browser, "labels stay text, and the page may load nothing" * needs("chromium")) {
  const std::string label = "</script><!--<script><img src=x onerror=console.log(1)>{{data}}&amp;'\\";
  write("<b>&.sddp", "stages 2; set K = {\"" + label + "\", \"a\"\"\u2028b\"};  # </script>\n" + R"(
    state s[K] in [0, 1] initial 1; constraint fall[k in K]: s[k] <= prev(s[k]);
    hard high[k in K]: s[k] >= 2; minimize held[k in K]: s[k];)");
  const ParsedJson found = visit({{"hostile", "solve '<b>&.sddp' --join 1", R"(
    title: textOf("h1"), strangers: countOf("img, h1 *, main script"), first: find("#fan-list option").text,
    second: find("#fan-list option + option").text, row: find("#hard-map title").textContent,
    line: textOf("#file1-line1 code"),
    picture: new Image().src = "beside.png")"}});
  CHECK(found.at("/hostile/title") == "<b>&.sddp");
  CHECK(found.at("/hostile/strangers") == "0");
  CHECK_HAS(found.at("/hostile/first"), label);
  CHECK_HAS(found.at("/hostile/second"), "\\u2028b");
  CHECK_HAS(found.at("/hostile/row"), label);
  CHECK_HAS(found.at("/hostile/line"), label);
  // The one complaint is of the probe's own picture. It also shows that this harness hears the console.
  CHECK_HAS(console, "Content Security Policy");
  CHECK(console.find('\n') + 1 == console.size());
}

}  // namespace
}  // namespace pfsddp::testing
