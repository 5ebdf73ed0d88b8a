// Runs the `console` blocks of the README and the docs, and follows their links.
//
// A line that starts with `$ ` is a command, and the lines after it are what it prints, progress aside. A
// line of `...` stands for any number of lines. A block whose opening line ends in `file=NAME` is written to
// NAME, for the commands below it. Each page has a folder of its own.
#include <cctype>
#include <map>
#include <set>
#include <span>
#include <sstream>
#include <vector>

#include "tests/support/needs.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

namespace fs = std::filesystem;

using Lines = std::vector<std::string>;

struct Block {
  std::string opening{};  // what follows the backticks
  Lines lines{};
};

struct Page {
  Lines prose{};
  std::vector<Block> blocks{};
};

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

std::vector<fs::path> manual() {
  std::vector<fs::path> pages{PFSDDP_SOURCE_DIR "/README.md"};
  for (const char* folder : {PFSDDP_SOURCE_DIR "/docs", PFSDDP_SOURCE_DIR "/models"}) {
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
      if (entry.path().extension() == ".md") pages.push_back(entry.path());
    }
  }
  return pages;
}

Page page_at(const fs::path& path) {
  Page page;
  bool inside = false;
  for (const std::string& line : lines_of(read_file(path))) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (inside) page.blocks.push_back({line.substr(3)});
    } else {
      (inside ? page.blocks.back().lines : page.prose).push_back(line);
    }
  }
  return page;
}

std::vector<Example> examples_in(const Block& block) {
  std::vector<Example> examples;
  if (block.opening != "console") return examples;
  for (const std::string& line : block.lines) {
    if (line.starts_with("$ ")) {
      examples.push_back({line.substr(2)});
    } else if (!examples.empty()) {
      examples.back().output.push_back(line);
    }
  }
  return examples;
}

void write_if_named(const Block& block, const Scratch& folder) {
  const std::string mark = " file=";
  const std::size_t at = block.opening.find(mark);
  if (at == std::string::npos) return;
  std::string text;
  for (const std::string& line : block.lines) text += line + '\n';
  folder.write(block.opening.substr(at + mark.size()), text);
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

// As GitHub makes them: lower case, hyphens for spaces, no punctuation, and a number on a repeated one.
std::set<std::string> anchors_in(const Page& page) {
  std::set<std::string> anchors;
  std::map<std::string, int> uses;
  for (const std::string& line : page.prose) {
    const std::size_t level = line.find_first_not_of('#');
    if (level == 0 || level == std::string::npos || line[level] != ' ') continue;
    std::string anchor;
    for (const char letter : line.substr(level + 1)) {
      const auto code = static_cast<unsigned char>(letter);
      if (letter == ' ') {
        anchor += '-';
      } else if (std::isalnum(code) != 0 || letter == '-' || letter == '_' || code > 127) {
        anchor += static_cast<char>(std::tolower(code));
      }
    }
    const int earlier = uses[anchor]++;
    anchors.insert(earlier == 0 ? anchor : anchor + '-' + std::to_string(earlier));
  }
  return anchors;
}

std::string without_code(const Lines& prose) {
  std::string text;
  bool inside = false;
  for (const std::string& line : prose) {
    if (line.empty()) inside = false;
    for (const char letter : line + '\n') {
      if (letter == '`') inside = !inside;
      if (!inside) text += letter;
    }
  }
  return text;
}

// The targets of links and pictures, in Markdown or HTML.
Lines targets_in(const Page& page) {
  const std::string text = without_code(page.prose);
  Lines targets;
  for (const std::string_view opening : {"](", " src=\"", " href=\""}) {
    for (std::size_t at = text.find(opening); at != std::string::npos; at = text.find(opening, at)) {
      at += opening.size();
      targets.push_back(text.substr(at, text.find_first_of(")\" ", at) - at));
    }
  }
  return targets;
}

Lines broken_links(const fs::path& path) {
  Lines targets = targets_in(page_at(path));
  std::erase_if(targets, [&](const std::string& target) {
    if (target.find("://") != std::string::npos) return true;
    const std::size_t hash = target.find('#');
    const fs::path file = hash == 0 ? path : path.parent_path() / target.substr(0, hash);
    if (hash == std::string::npos) return fs::exists(file);
    return anchors_in(page_at(file)).contains(target.substr(hash + 1));
  });
  return targets;
}

// Of the pages that run glpsol, or of the others. Returns how many commands it checked.
int check_commands(bool with_glpsol) {
  int checked = 0;
  for (const fs::path& path : manual()) {
    if (contains(read_file(path), "\n$ glpsol ") != with_glpsol) continue;
    const Shell shell;
    fs::create_directory_symlink(PFSDDP_BUILD_DIR, shell.path() / "build");
    for (const Block& block : page_at(path).blocks) {
      write_if_named(block, shell);
      for (const Example& example : examples_in(block)) {
        const Run run = shell.run(example.command);
        const std::string printed = run.exit == 0 ? run.out : run.err + run.out;
        CHECK_MESSAGE(matches(example.output, lines_of(printed)), path.string(), ": ", example.command, '\n',
                      printed);
        ++checked;
      }
    }
  }
  return checked;
}

TEST_CASE("the commands in the manual print what it shows") {
  CHECK(check_commands(false) > 30);
}

TEST_CASE("so do those of the pages that run another solver" * needs("glpsol")) {
  CHECK(check_commands(true) > 0);
}

TEST_CASE("the manual's links, anchors and pictures all lead somewhere") {
  for (const fs::path& path : manual()) {
    for (const std::string& target : broken_links(path)) FAIL_CHECK(path.string(), ": ", target);
  }
}

TEST_CASE_FIXTURE(Scratch, "a broken link is found, and code is not taken for one") {
  write("other.md", "# The `--out` folder, again\n## Twice\n## Twice\n```\n# comment\n```\n");
  const fs::path page = write("page.md", R"(# Top
[a](#top) [b](other.md#the---out-folder-again) [`c`](other.md#twice-1) [d](https://example.org/a#b) `x[1](y)`
[e](#bottom) [f](other.md#comment) [g](gone.md#top) ![h](gone.svg) <img src="gone.png">
)");
  CHECK(broken_links(page) == Lines{"#bottom", "other.md#comment", "gone.md#top", "gone.svg", "gone.png"});
}

}  // namespace
}  // namespace pfsddp::testing
