#include "app/unmarked_exports.hpp"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

namespace pfsddp::app {
namespace {

// Takes the lines of a text one by one, each only if it is what the caller expects.
class LayoutReader {
 public:
  explicit LayoutReader(std::istream& text) : text_(text) { advance(); }

  template <class Test>
  bool take_if(const Test& fits) {
    if (!whole_ || !fits(std::string_view(line_))) return false;
    advance();
    return true;
  }

  bool take(std::string_view wanted) {
    return take_if([&](std::string_view line) { return line == wanted; });
  }

  bool take_opening(std::string_view opening) {
    return take_if([&](std::string_view line) { return line.starts_with(opening); });
  }

  // A heading, and then any number of lines that fit.
  template <class Test>
  bool take_section(std::string_view heading, const Test& fits) {
    if (!take(heading)) return false;
    while (take_if(fits)) continue;
    return true;
  }

  [[nodiscard]] bool at_end() const { return !whole_ && line_.empty(); }

 private:
  void advance() {
    line_.clear();
    whole_ = std::getline(text_, line_).good();
  }

  std::istream& text_;
  std::string line_;
  bool whole_ = false;  // It has its line end.
};

bool drop_opening(std::string_view& text, std::string_view opening) {
  if (!text.starts_with(opening)) return false;
  text.remove_prefix(opening.size());
  return true;
}

bool drop_digits(std::string_view& text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  text.remove_prefix(digits);
  return digits > 0;
}

bool is_first_comment(std::string_view text) {
  if (text == "The single LP. x@t is x in stage t.") return true;
  if (text == "The single LP. x@t.n is x in node n of stage t of the scenario tree.") return true;
  return drop_opening(text, "Stage ") && drop_digits(text) && drop_opening(text, ", step ") &&
         drop_digits(text) && text.starts_with(": the ") && text.ends_with('.');
}

bool is_name_line(std::string_view line) {
  return line == "NAME single_lp FREE" ||
         (drop_opening(line, "NAME stage_") && drop_digits(line) && drop_opening(line, "_step_") &&
          drop_digits(line) && line == " FREE");
}

bool take_comments(LayoutReader& lines, std::string_view mark) {
  if (!lines.take_if(
          [&](std::string_view line) { return drop_opening(line, mark) && is_first_comment(line); }))
    return false;
  while (lines.take_opening(mark)) continue;
  return true;
}

// The number of words, if each has just one space before it and none begins a comment. Otherwise 0.
int spaced_words(std::string_view line) {
  const bool tidy = line.starts_with(' ') && !line.ends_with(' ') &&
                    line.find("  ") == std::string_view::npos &&
                    line.find_first_of("\\\t\r") == std::string_view::npos;
  return tidy ? static_cast<int>(std::ranges::count(line, ' ')) : 0;
}

bool is_lp_sum(std::string_view line) {
  if (drop_opening(line, "   ")) return spaced_words(line) >= 2;  // A long sum goes on.
  return spaced_words(line) >= 2 && line[line.find(' ', 1) - 1] == ':';
}

bool is_lp_bound(std::string_view line) {
  const int words = spaced_words(line);
  return words == 3 || words == 5 || (words == 2 && line.ends_with(" free"));
}

bool is_lp_layout(LayoutReader lines) {
  return take_comments(lines, "\\ ") &&
         (lines.take_section("Minimize", is_lp_sum) || lines.take_section("Maximize", is_lp_sum)) &&
         lines.take_section("Subject To", is_lp_sum) && lines.take_section("Bounds", is_lp_bound) &&
         lines.take("End") && lines.at_end();
}

bool is_mps_layout(LayoutReader lines) {
  const auto words = [](int fewest, int most) {
    return [=](std::string_view line) { return spaced_words(line) >= fewest && spaced_words(line) <= most; };
  };
  return take_comments(lines, "* ") && lines.take_if(is_name_line) &&
         lines.take_section("ROWS", words(2, 2)) && lines.take_section("COLUMNS", words(3, 3)) &&
         lines.take_section("RHS", words(3, 3)) && lines.take_section("BOUNDS", words(3, 4)) &&
         lines.take("ENDATA") && lines.at_end();
}

bool is_sof_layout(LayoutReader lines) {
  const auto member = [&](std::string_view first, std::string_view last) {
    return lines.take_section(first, [](std::string_view line) { return line.starts_with("    "); }) &&
           lines.take(last);
  };
  const auto is_description = [](std::string_view line) {
    return line.starts_with(R"(  "description": "Written by pfsddp. )") &&
           line.ends_with(R"( The validation scenario takes the likeliest turn at every node.",)");
  };
  return lines.take("{") && lines.take(R"(  "version": {"major": 1, "minor": 0},)") &&
         lines.take_opening(R"(  "name": ")") && lines.take_if(is_description) &&
         member(R"(  "root": {)", "  },") && member(R"(  "subproblems": {)", "  },") &&
         member(R"(  "nodes": {)", "  },") && member(R"(  "validation_scenarios": [[)", "  ]]") &&
         lines.take("}") && lines.at_end();
}

}  // namespace

bool is_unmarked_export(std::istream& text) {
  switch (text.peek()) {
    case '\\':
      return is_lp_layout(LayoutReader(text));
    case '*':
      return is_mps_layout(LayoutReader(text));
    case '{':
      if (!is_sof_layout(LayoutReader(text))) return false;
      text.clear();
      return nlohmann::json::accept(text.seekg(0));
    default:
      return false;
  }
}

}  // namespace pfsddp::app
