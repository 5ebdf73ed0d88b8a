// Runs the `console` blocks of the README and the docs. A line that starts with `$ ` is a command, and the
// lines after it are what it prints, progress aside. A line of `...` stands for any number of lines.
#include <span>
#include <sstream>
#include <vector>

#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using Lines = std::vector<std::string>;

struct Example {
  std::string command{};
  Lines output{};
};

Lines lines_of(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::vector<Example> examples_in(const std::string& page) {
  std::vector<Example> examples;
  bool inside = false;
  for (const std::string& line : lines_of(page)) {
    if (line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && line.starts_with("$ ")) {
      examples.push_back({line.substr(2)});
    } else if (inside && !examples.empty()) {
      examples.back().output.push_back(line);
    }
  }
  return examples;
}

// Times and counts of iterations are not promised.
bool same_line(const std::string& shown, const std::string& printed) {
  const auto both = [&](const char* opening) {
    return shown.starts_with(opening) && printed.starts_with(opening);
  };
  return shown == printed || both("  run  ") || both(R"(  "iterations": )") || both(R"(  "seconds": )");
}

bool matches(std::span<const std::string> shown, std::span<const std::string> printed) {
  if (shown.empty()) return printed.empty();
  if (shown.front() == "...") {
    return matches(shown.subspan(1), printed) || (!printed.empty() && matches(shown, printed.subspan(1)));
  }
  return !printed.empty() && same_line(shown.front(), printed.front()) &&
         matches(shown.subspan(1), printed.subspan(1));
}

TEST_CASE("the commands in the manual print what it shows") {
  std::vector<std::filesystem::path> pages{PFSDDP_SOURCE_DIR "/README.md"};
  for (const char* folder : {PFSDDP_SOURCE_DIR "/docs", PFSDDP_SOURCE_DIR "/models"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      if (entry.path().extension() == ".md") pages.push_back(entry.path());
    }
  }
  int checked = 0;
  for (const std::filesystem::path& page : pages) {
    const std::vector<Example> examples = examples_in(read_file(page));
    const Shell shell;
    std::filesystem::create_directory_symlink(PFSDDP_BUILD_DIR, shell.path() / "build");
    for (const Example& example : examples) {
      const Run run = shell.run(example.command);
      const std::string printed = run.exit == 0 ? run.out : run.err + run.out;
      CHECK_MESSAGE(matches(example.output, lines_of(printed)), page.string(), ": ", example.command, '\n',
                    printed);
      ++checked;
    }
  }
  CHECK(checked > 30);
}

}  // namespace
}  // namespace pfsddp::testing
