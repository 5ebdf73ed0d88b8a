// A grid of bars on one scale: a column for each method, and a line for each constraint that any violates.
#include "report/compare/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "base/characters.hpp"
#include "base/text.hpp"
#include "report/compare/labels.hpp"
#include "report/svg.hpp"
#include "report/totals.hpp"

namespace pfsddp::report {
namespace {

constexpr int most_lines = 30;
constexpr int longest_label = 36;  // In a terminal's columns.

// In pixels.
constexpr double margin = 24;
constexpr double label_letter = 7.3;
constexpr double column_width = 150;
constexpr double longest_bar = 84;
constexpr double shortest_bar = 1.5;
constexpr double line_height = 20;
constexpr double grid_top = 140;

constexpr std::string_view style =
    "text{font:12px Helvetica,Arial,sans-serif;fill:#1f2933}"
    ".title{font-size:17px;font-weight:bold}.method{font-weight:bold}.soft{fill:#616e7c}"
    ".label{font-family:Menlo,Consolas,'DejaVu Sans Mono',monospace;text-anchor:end}.amount{font-size:11px}"
    ".band{fill:#f3f5f7}.axis{fill:#9aa5b1}.shared{fill:#2f6db5}.excess{fill:#e8872b}";

struct Line {
  std::string label{};
  std::vector<double> amounts{};  // Weighted, by method.
  std::set<int> search_only{};    // The methods for which only the search for the worst path found it.
};

struct Clipped {
  std::string text{};
  int width = 0;
};

Clipped clipped(std::string_view label) {
  const std::string shown = printable(label);
  Clipped result;
  for (std::string_view rest = shown; !rest.empty();) {
    if (result.width >= longest_label) return {result.text + "…", result.width + 1};
    const Character character = first_character(rest);
    result.text += rest.substr(0, character.bytes);
    result.width += display_width(character.code);
    rest.remove_prefix(character.bytes);
  }
  return result;
}

std::string rectangle(double x, double y, double width, double height, std::string_view kind) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" class="{}"/>)", x, y,
                     width, height, kind) +
         '\n';
}

class Figure {
 public:
  Figure(const Problem& problem, const Comparison& comparison)
      : problem_(problem),
        rows_(comparison.rows),
        reference_(evaluation_of(comparison.extensive_form()) != nullptr ? 0 : count(rows_) - 1),
        violated_(rows_.size()) {
    gather_lines();
    choose_scale();
    merge_surplus_lines();
    for (const Line& line : lines_) {
      left_ = std::max(left_, margin + label_letter * clipped(line.label).width + 16);
    }
  }

  [[nodiscard]] std::string svg() const {
    const double width = std::max(720.0, column_at(count(rows_)) + margin);
    const double bottom = line_at(std::max(2, count(lines_)));
    std::string text = fmt::format(
        R"({0} xmlns="http://www.w3.org/2000/svg" width="{1:.0f}" height="{2:.0f}" viewBox="0 0 {1:.0f} {2:.0f}">)"
        "\n<title>Violation per constraint, method by method</title>\n<style>{3}</style>\n"
        R"(<rect width="100%" height="100%" fill="#fff"/>)"
        "\n",
        figure_opening, width, bottom + (lines_.empty() ? margin : 56), style);
    text += text_at(margin, 34, "title", "Violation per constraint, method by method");
    text += text_at(margin, 54, "soft",
                    is_deterministic(problem_)
                        ? "Weighted, and summed over the stages"
                        : "Weighted, summed over the stages, and averaged over the scenarios");
    for (int k = 0; k < count(lines_); ++k) text += line_svg(k);
    for (int m = 0; m < count(rows_); ++m) text += column_svg(m, bottom);
    text += rectangle(margin, grid_top - 1, column_at(count(rows_)) - margin, 1, "axis");
    return text + (lines_.empty() ? empty_notice() : legend(bottom + 22)) + "</svg>\n";
  }

 private:
  [[nodiscard]] double column_at(int m) const { return left_ + m * column_width; }
  [[nodiscard]] static double line_at(int k) { return grid_top + k * line_height; }

  // Orders the constraints by the reference method's violation, then by how many methods violate them, so
  // that those which only a low penalty violates come last.
  void gather_lines() {
    std::map<EntityIndex, Line> lines;
    for (int m = 0; m < count(rows_); ++m) {
      const Evaluation* evaluation = evaluation_of(rows_[m]);
      if (evaluation == nullptr) continue;
      for (const Violation& violation : violations_of(problem_, *evaluation)) {
        Line& line = lines[violation.entity];
        line.label = name_of(problem_, violation.entity);
        line.amounts.resize(rows_.size());
        line.amounts[m] = violation.weighted;
        if (violation.search_only) line.search_only.insert(m);
        ++violated_[m];
      }
    }
    for (auto& [entity, line] : lines) lines_.push_back(std::move(line));
    std::ranges::stable_sort(lines_, std::greater{}, [&](const Line& line) {
      return std::tuple(line.amounts[reference_],
                        std::ranges::count_if(line.amounts, [](double amount) { return amount > 0; }),
                        std::ranges::max(line.amounts));
    });
  }

  // A full bar is at most twice the reference's largest violation, so that one method's large violations do
  // not flatten the bars of all the others.
  void choose_scale() {
    for (const Line& line : lines_) full_bar_ = std::max(full_bar_, std::ranges::max(line.amounts));
    if (!lines_.empty() && lines_.front().amounts[reference_] > 0) {
      full_bar_ = std::min(full_bar_, 2 * lines_.front().amounts[reference_]);
    }
  }

  void merge_surplus_lines() {
    if (count(lines_) <= most_lines) return;
    Line& rest = lines_[most_lines - 1];
    rest.label = fmt::format("{} more, together", figure(count(lines_) - most_lines + 1));
    for (int k = most_lines; k < count(lines_); ++k) {
      std::ranges::transform(rest.amounts, lines_[k].amounts, rest.amounts.begin(), std::plus{});
      rest.search_only.merge(lines_[k].search_only);
    }
    lines_.resize(most_lines);
  }

  [[nodiscard]] std::string bar_svg(double x, double y, double amount, double reference) const {
    const bool in_excess = amount > reference * (1 + 1e-4);
    const double length = std::clamp(longest_bar * amount / full_bar_, shortest_bar, longest_bar);
    const double shared = in_excess ? length * reference / std::min(amount, full_bar_) : length;
    std::string text = rectangle(x, y + 4, length, 12, in_excess ? "excess" : "shared");
    if (in_excess && shared > 0) text += rectangle(x, y + 4, std::min(shared, length), 12, "shared");
    const bool cut = amount > full_bar_;
    if (cut) {
      text += fmt::format(R"(<path d="M{:.1f} {:.1f}l6 6l-6 6z" class="{}"/>)", x + length + 1, y + 4,
                          in_excess ? "excess" : "shared");
    }
    return text + text_at(x + length + (cut ? 10 : 4), y + 14, "amount", brief(amount));
  }

  [[nodiscard]] std::string line_svg(int k) const {
    const Line& line = lines_[k];
    const double y = line_at(k);
    std::string text =
        k % 2 == 0 ? rectangle(margin, y, column_at(count(rows_)) - margin, line_height, "band") : "";
    text +=
        text_at(left_ - 10, y + 14, "label",
                fmt::format("{}<title>{}</title>", xml_text(clipped(line.label).text), xml_text(line.label)));
    for (int m = 0; m < count(rows_); ++m) {
      if (line.amounts[m] > 0) {
        text += bar_svg(column_at(m), y, line.amounts[m], line.amounts[reference_]);
      } else if (line.search_only.contains(m)) {
        text += text_at(column_at(m) + 4, y + 14, "amount", "only on a stress path");
      }
    }
    return text;
  }

  [[nodiscard]] std::string column_svg(int m, double bottom) const {
    const Contender& row = rows_[m];
    const double x = column_at(m);
    const bool graded = row.grade != Grade::given;
    std::string text =
        text_at(x, 84, "method", graded ? fmt::format("{} penalty", keyword(row.grade)) : label_of(row));
    std::vector<std::string> facts;
    if (graded) facts.push_back(brief(row.penalty));
    if (!row.result || row.result->stop != Stop::converged) facts.emplace_back(ending_of(row));
    text += text_at(x, 99, "soft", joined(facts));
    if (const Evaluation* evaluation = evaluation_of(row)) {
      text += text_at(x, 116, "", fmt::format("{} violated", figure(violated_[m])));
      text += text_at(x, 131, "", fmt::format("{} in all", brief(evaluation->tiers.front().expected)));
    }
    return lines_.empty() ? text : text + rectangle(x - 1, grid_top, 1, bottom - grid_top, "axis");
  }

  [[nodiscard]] std::string empty_notice() const {
    const bool evaluated = std::ranges::any_of(rows_, evaluation_of);
    return text_at(left_, grid_top + 28, "soft",
                   !has_hard_rows(problem_) ? "The model has no hard constraints."
                   : evaluated              ? "No hard constraint is violated."
                                            : "No method has a result.");
  }

  [[nodiscard]] std::string legend(double y) const {
    const std::string name = reference_ == 0 ? "the extensive form's" : "pf's";
    std::string text =
        rectangle(margin, y, 12, 12, "shared") + text_at(margin + 18, y + 10, "soft", "up to " + name);
    text += rectangle(margin + 200, y, 12, 12, "excess") + text_at(margin + 218, y + 10, "soft", "beyond it");
    const auto is_cut = [&](const Line& line) { return std::ranges::max(line.amounts) > full_bar_; };
    if (std::ranges::none_of(lines_, is_cut)) return text;
    return text +
           text_at(margin + 310, y + 10, "soft", "A pointed bar is cut off at " + brief(full_bar_) + '.');
  }

  const Problem& problem_;
  const std::vector<Contender>& rows_;
  int reference_;  // The method that the others are coloured against.
  std::vector<int> violated_;
  std::vector<Line> lines_;
  double full_bar_ = 0;  // The amount of the longest bar.
  double left_ = margin;
};

}  // namespace

std::string comparison_svg(const Problem& problem, const Comparison& comparison) {
  return Figure(problem, comparison).svg();
}

}  // namespace pfsddp::report
