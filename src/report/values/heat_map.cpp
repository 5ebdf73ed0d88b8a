#include "report/values/heat_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <set>

#include "problem/fingerprint.hpp"
#include "report/labels.hpp"
#include "report/names.hpp"
#include "report/svg.hpp"
#include "report/values/table.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

// In pixels. A panel holds the map, with its title above, its axes, and its legend on the right.
constexpr double panel_width = 680;
constexpr double panel_height = 300;
constexpr double map_left = 90;
constexpr double map_top = 50;
constexpr double map_width = 440;
constexpr double map_height = 200;
constexpr double heading_height = 56;
constexpr int panels_abreast = 2;

double top_of(int row_of_panels) {
  return heading_height + panel_height * row_of_panels;
}

// They keep the file under about 5 MB.
constexpr int most_cells = 60'000;
constexpr int most_maps = 200;

// Ordered by lightness, so that they survive grey print and colour blindness.
using Palette = std::array<const char*, 7>;
constexpr Palette blues{"#eff5fa", "#cfe3f1", "#a3cbe5", "#6baed6", "#3a8bc2", "#1765a8", "#0a3d75"};
constexpr Palette reds{"#f7f3ef", "#fbd9b0", "#f6ab5e", "#e4762a", "#b5480a", "#853105", "#521c03"};
constexpr const char* no_figure = "#8a929c";

using PanelRows = std::vector<const StateValue*>;
using Reading = std::function<std::optional<double>(const StateValue&)>;

// Each colour takes about as many distinct values as any other, since water values span orders of size. Zero
// has its own, if it is the least.
class Classes {
 public:
  explicit Classes(const std::set<double>& distinct) {
    std::vector<double> values(distinct.begin(), distinct.end());
    if (!values.empty() && values.front() == 0) {
      ranges_.emplace_back(0, 0);
      values.erase(values.begin());
    }
    const std::size_t classes = std::min(values.size(), Palette().size() - ranges_.size());
    for (std::size_t k = 0; k < classes; ++k)
      ranges_.emplace_back(values[k * values.size() / classes],
                           values[(k + 1) * values.size() / classes - 1]);
  }

  [[nodiscard]] int size() const { return count(ranges_); }
  [[nodiscard]] int of(double value) const {
    return static_cast<int>(std::ranges::lower_bound(ranges_, value, {}, &std::pair<double, double>::second) -
                            ranges_.begin());
  }
  [[nodiscard]] const char* color(const Palette& palette, int k) const {
    return palette.at(size() > 1 ? k * (count(palette) - 1) / (size() - 1) : 0);
  }
  [[nodiscard]] std::string text(int k) const {
    const auto [low, high] = ranges_[k];
    return low == high ? brief(low) : brief(low) + " to " + brief(high);
  }

 private:
  std::vector<std::pair<double, double>> ranges_;
};

std::string box(double x, double y, double width, double height, const char* color) {
  return fmt::format(R"(<rect x="{:.2f}" y="{:.1f}" width="{:.2f}" height="{:.1f}" fill="{}"/>)"
                     "\n",
                     x, y, width, height, color);
}

class Panel {
 public:
  Panel(const Problem& problem, const PanelRows& rows) : problem_(problem), rows_(rows) {
    for (const StateValue* row : rows) levels_.emplace(row->level, 0);
    int position = 0;
    for (auto& [level, place] : levels_) place = position++;
  }

  [[nodiscard]] std::string draw(const std::string& title, const std::string& subtitle,
                                 const Palette& palette, const Reading& reading) const {
    const auto shown = [&](const StateValue& row) {
      const std::optional<double> value = reading(row);
      return value ? std::optional(std::stod(fmt::format("{:.3g}", *value))) : std::nullopt;
    };
    std::set<double> values;
    bool lacks_figures = false;
    for (const StateValue* row : rows_) {
      const std::optional<double> value = shown(*row);
      if (value) values.insert(*value);
      lacks_figures = lacks_figures || !value;
    }
    const Classes classes(values);
    std::string text =
        text_at(map_left, 20, "title", xml_text(title)) + text_at(map_left, 38, "", xml_text(subtitle));
    for (const StateValue* row : rows_) {
      const std::optional<double> value = shown(*row);
      text += box(x_of(row->stage), y_of(levels_.at(row->level)), cell_width(), cell_height(),
                  value ? classes.color(palette, classes.of(*value)) : no_figure);
    }
    double y = map_top;
    const auto add_key = [&](const char* color, const std::string& meaning) {
      text += box(map_left + map_width + 12, y, 16, 16, color) +
              text_at(map_left + map_width + 34, y + 12, "", meaning);
      y += 22;
    };
    for (int k = classes.size() - 1; k >= 0; --k) add_key(classes.color(palette, k), classes.text(k));
    if (lacks_figures) add_key(no_figure, "infeasible or unknown");
    return text + axes();
  }

 private:
  [[nodiscard]] int stages() const { return rows_.back()->stage - rows_.front()->stage + 1; }
  [[nodiscard]] double cell_width() const { return map_width / stages(); }
  [[nodiscard]] double cell_height() const { return map_height / count(levels_); }
  [[nodiscard]] double x_of(int stage) const {
    return map_left + cell_width() * (stage - rows_.front()->stage);
  }
  [[nodiscard]] double y_of(int place) const { return map_top + map_height - cell_height() * (place + 1); }

  [[nodiscard]] std::string axes() const {
    std::string text;
    const int level_step = 1 + (count(levels_) - 1) / 12;
    for (const auto& [level, place] : levels_) {
      if (place % level_step == 0)
        text += text_at(map_left - 6, y_of(place) + cell_height() / 2 + 4, "end", figure(level));
    }
    const auto name = [&](int t) {
      const Stage& stage = problem_.stages[t];
      return stage.label.empty() ? std::to_string(stage.number) : stage.label;
    };
    const double room = 14 + 7.0 * count(name(rows_.back()->stage));
    for (int t = rows_.front()->stage; t <= rows_.back()->stage;
         t += static_cast<int>(std::ceil(room / cell_width())))
      text += text_at(x_of(t) + cell_width() / 2, map_top + map_height + 16, "middle", xml_text(name(t)));
    const std::string& unit = symbol_of(problem_, rows_.front()->state).unit;
    return text + text_at(map_left + map_width / 2, map_top + map_height + 34, "middle", "Stage") +
           fmt::format(R"svg(<g transform="translate(18 {}) rotate(-90)">{}</g>)svg",
                       map_top + map_height / 2,
                       text_at(0, 0, "middle", xml_text(unit.empty() ? "Level" : "Level, " + unit)));
  }

  const Problem& problem_;
  const PanelRows& rows_;
  std::map<double, int> levels_;  // With their places from the bottom.
};

// One picture for each state and name of a node.
std::map<std::pair<EntityIndex, std::string>, PanelRows> rows_by_panel(const Problem& problem,
                                                                       const ValueTable& table) {
  const auto names = node_names(problem);
  std::map<std::pair<EntityIndex, std::string>, PanelRows> panels;
  for (const StateValue& row : table.rows) panels[{row.state, names[row.stage][row.node]}].push_back(&row);
  return panels;
}

}  // namespace

std::string values_svg(const Problem& problem, const ValueTable& table) {
  std::vector<int> tiers;
  for (int tier = 0; tier < tier_count(problem); ++tier) {
    const auto violates = [&](const StateValue& row) {
      return row.outlook.tiers[tier].expected.value_or(0) > 0;
    };
    if (std::ranges::any_of(table.rows, violates)) tiers.push_back(tier);
  }
  const auto panels = rows_by_panel(problem, table);
  std::string body;
  int drawn = 0;
  int placed = 0;
  int cells = 0;
  for (const auto& [key, rows] : panels) {
    cells += count(rows) * (1 + count(tiers));
    if (drawn == most_maps || (drawn > 0 && cells > most_cells)) break;
    const Panel panel(problem, rows);
    const std::string name =
        name_of(problem, key.first) + (key.second.empty() ? "" : ", after " + key.second);
    const auto place = [&](const std::string& picture) {
      body += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n",
                          panel_width * (placed % panels_abreast), top_of(placed / panels_abreast), picture);
      ++placed;
    };
    const std::string unit = price_unit(problem, key.first);
    place(panel.draw(name, unit.empty() ? "Marginal value" : "Marginal value, " + unit, blues,
                     [&](const StateValue& row) { return marginal_value(problem, row); }));
    for (const int tier : tiers) {
      place(panel.draw(
          name,
          fmt::format("Future weighted violation{}{}", is_deterministic(problem) ? "" : " on average",
                      tier_count(problem) > 1 ? ", " + tier_name(problem, tier) : ""),
          reds, [&](const StateValue& row) { return row.outlook.tiers[tier].expected; }));
    }
    ++drawn;
  }
  std::string note = fmt::format("A marginal value is what one more unit at the start of the stage would {}.",
                                 gain_word(problem));
  if (drawn < count(panels))
    note += fmt::format(" These are {} of {} maps; values.csv has all.", drawn, panels.size());
  return fmt::format(
      R"(<svg class="pfsddp-values" xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">)"
      "\n<style>.pfsddp-values text {{ font: 12px sans-serif; fill: #3d4754 }} .pfsddp-values .title {{ "
      "font-size: 15px; "
      "font-weight: bold; fill: #1b2430 }} .pfsddp-values .end {{ text-anchor: end }} .pfsddp-values .middle "
      "{{ text-anchor: "
      "middle }} .pfsddp-values rect {{ shape-rendering: crispEdges }}</style>\n"
      R"(<rect width="{0}" height="{1}" fill="white"/>)"
      "\n{2}{3}{4}</svg>\n",
      panel_width * std::clamp(placed, 1, panels_abreast),
      top_of((placed + panels_abreast - 1) / panels_abreast),
      text_at(18, 26, "title", "Values of the states, by stage and level"), text_at(18, 44, "", note), body);
}

}  // namespace pfsddp::report
