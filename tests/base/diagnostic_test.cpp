#include <doctest/doctest.h>

#include "base/diagnostic_log.hpp"
#include "base/source.hpp"

namespace pfsddp {
namespace {

TEST_CASE("a place counts characters, and ends with its line") {
  Sources sources;
  const int file = sources.add("m.sddp", "first\nação + b\nlast");
  const SourceSpan span = sources.locate({file, 13, 20});
  CHECK(span.line == 2);
  CHECK(span.column == 6);
  CHECK(span.length == 3);
  CHECK(span.line_text == "ação + b");
}

TEST_CASE("carets stand under the span after tabs and wide characters") {
  const Diagnostic diagnostic{.code = "E1",
                              .message = "wrong",
                              .span = {"m.sddp", 7, 6, 2, "\t水é +水x;"},
                              .notes = {"why"},
                              .help = "how"};
  CHECK(render(diagnostic, false) ==
        "m.sddp:7:6: error[E1]: wrong\n"
        "    7 |     水é +水x;\n"
        "      |          ^^^\n"
        "  note: why\n"
        "  help: how\n");
}

TEST_CASE("a diagnostic needs no place, and no escape comes from the user's text") {
  const Diagnostic diagnostic{.severity = Severity::warning, .code = "W1", .message = "\x1b[2J"};
  CHECK(render(diagnostic, false) == "warning[W1]: \\x1b[2J\n");
  CHECK(render(diagnostic, true).starts_with("\x1b[1;33mwarning"));
}

TEST_CASE("a long line is cut around the span") {
  const std::string line = std::string(500, 'a') + "HERE" + std::string(500, 'b');
  const std::string text = render({.span = {"wide.csv", 1, 501, 4, line}}, false);
  CHECK(text.size() < 300);
  CHECK(text.find("aHEREb") != std::string::npos);
}

TEST_CASE("repeats fold, but not those that point at other cells") {
  DiagnosticLog log;
  for (const int row : {2, 2, 2, 3}) {
    Diagnostic diagnostic = diagnose(mistake::division_by_zero, {"m.sddp", 1, 1});
    diagnostic.related.push_back({{"data.csv", row, 1}});
    log.add(diagnostic);
  }
  const std::vector<Diagnostic> folded = log.folded();
  CHECK(log.errors() == 4);
  REQUIRE(folded.size() == 2);
  CHECK(folded[0].notes == std::vector<std::string>{"at least 2 more like this are not shown"});
  CHECK(folded[1].notes.empty());
}

}  // namespace
}  // namespace pfsddp
