#include "report/frontier/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/frontier/table.hpp"
#include "report/names.hpp"
#include "report/svg.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

using Corner = Frontier::Corner;

// In pixels.
constexpr double plot_width = 760;
constexpr double plot_height = 460;
constexpr double plot_left = 124;
constexpr double plot_right = plot_width - 30;
constexpr double plot_top = 76;
constexpr double plot_bottom = plot_height - 56;

constexpr std::string_view plot_style =
    "text{font:12px Helvetica,Arial,sans-serif;fill:#1f2933}.title{font-size:17px;font-weight:bold}"
    ".end{text-anchor:end}.middle{text-anchor:middle}polyline{fill:none}.grid{stroke:#e4e7eb}"
    ".curve{stroke:#2f6db5;stroke-width:2}.interval{stroke:#2f6db5}circle{fill:#2f6db5}"
    ".bound{stroke:#e8872b;stroke-width:2;stroke-dasharray:6 4}";

// Maps numbers to pixels. It has a little room at both ends.
class PlotAxis {
 public:
  PlotAxis(const std::vector<double>& values, double first_pixel, double last_pixel)
      : first_pixel_(first_pixel), last_pixel_(last_pixel) {
    const auto [least, most] = std::ranges::minmax(values);
    const double size = std::max(std::abs(least), std::abs(most));
    const double room = most - least > 1e-9 * size ? (most - least) / 25 : size > 0 ? size / 10 : 1;
    low_ = least - room;
    high_ = most + room;
  }

  [[nodiscard]] double operator()(double value) const {
    return first_pixel_ + (last_pixel_ - first_pixel_) * (value - low_) / (high_ - low_);
  }

  // Multiples of 1, 2 or 5 times a power of ten.
  [[nodiscard]] std::vector<double> ticks() const {
    const double least_step = (high_ - low_) / 7;
    const double power = std::pow(10.0, std::floor(std::log10(least_step)));
    const double step = power * (least_step <= 2 * power ? 2 : least_step <= 5 * power ? 5 : 10);
    std::vector<double> ticks;
    for (int k = 0; (std::ceil(low_ / step) + k) * step <= high_; ++k)
      ticks.push_back((std::ceil(low_ / step) + k) * step + 0);
    return ticks;
  }

 private:
  double first_pixel_, last_pixel_;
  double low_ = 0;
  double high_ = 0;
};

std::vector<Corner> bound_up_to(const Frontier& frontier, double end) {
  std::vector<Corner> corners = frontier.bound;
  std::erase_if(corners, [&](const Corner& corner) { return corner.violation >= end; });
  if (!frontier.bound.empty()) corners.push_back({end, bound_at(frontier.bound, end)});
  return corners;
}

std::string polyline(std::string_view kind, const std::vector<std::pair<double, double>>& pixels) {
  std::string points;
  for (const auto& [x, y] : pixels) points += fmt::format("{}{:.1f},{:.1f}", points.empty() ? "" : " ", x, y);
  return fmt::format(R"(<polyline class="{}" points="{}"/>)", kind, points) + '\n';
}

std::string legend_entry(double x, std::string_view kind, std::string_view label) {
  constexpr double y = 54;
  return polyline(kind, {{x, y - 4}, {x + 28, y - 4}}) + text_at(x + 34, y, "", label);
}

}  // namespace

std::string frontier_svg(const Problem& problem, const Frontier& frontier) {
  const std::vector<Corner> bound = bound_up_to(frontier, frontier.points.back().violation);
  std::vector<Corner> curve;
  std::vector<double> violations;
  std::vector<double> costs;
  const auto spread = [](double half_width) { return std::isfinite(half_width) ? half_width : 0; };
  for (const FrontierPoint& point : frontier.points) {
    curve.push_back({point.violation, point.cost});
    for (const double side : {-1.0, 1.0}) {
      violations.push_back(point.violation + side * spread(point.violation_half_width));
      costs.push_back(point.cost + side * spread(point.cost_half_width));
    }
  }
  for (const Corner& corner : bound) {
    violations.push_back(corner.violation);
    costs.push_back(corner.cost);
  }
  const PlotAxis x(violations, plot_left, plot_right);
  const PlotAxis y(costs, plot_bottom, plot_top);
  const auto line_through = [&](std::string_view kind, const std::vector<Corner>& corners) {
    std::vector<std::pair<double, double>> pixels;
    pixels.reserve(corners.size());
    for (const Corner& corner : corners) pixels.emplace_back(x(corner.violation), y(corner.cost));
    return polyline(kind, pixels);
  };

  std::string text = fmt::format(
      R"(<svg class="pfsddp-frontier" xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">)"
      "\n<style>{2}</style>\n"
      R"(<rect width="{0}" height="{1}" fill="white"/>)"
      "\n",
      plot_width, plot_height, plot_style);
  text +=
      text_at(24, 30, "title", fmt::format("The frontier: {} against violation", objective_word(problem)));
  text += legend_entry(24, "curve", "The points, and mixtures of them") +
          legend_entry(280, "bound", "Proven: no policy does better");
  for (const double tick : x.ticks())
    text += polyline("grid", {{x(tick), plot_top}, {x(tick), plot_bottom}}) +
            text_at(x(tick), plot_bottom + 18, "middle", figure(tick));
  for (const double tick : y.ticks())
    text += polyline("grid", {{plot_left, y(tick)}, {plot_right, y(tick)}}) +
            text_at(plot_left - 8, y(tick) + 4, "end", figure(tick));
  text += text_at((plot_left + plot_right) / 2, plot_height - 14, "middle", violation_axis_text(problem));
  text += line_through("curve", curve) + line_through("bound", bound);
  for (int k = 0; k < count(frontier.points); ++k) {
    const FrontierPoint& point = frontier.points[k];
    const double across = spread(point.violation_half_width);
    const double along = spread(point.cost_half_width);
    if (across + along > 0) {
      text += line_through("interval",
                           {{point.violation - across, point.cost}, {point.violation + across, point.cost}}) +
              line_through("interval",
                           {{point.violation, point.cost - along}, {point.violation, point.cost + along}});
    }
    text +=
        fmt::format(
            R"(<circle cx="{:.1f}" cy="{:.1f}" r="4"><title>Point {}: violation {}, {} {}</title></circle>)",
            x(point.violation), y(point.cost), k + 1, figure(point.violation), objective_word(problem),
            figure(point.cost)) +
        '\n' + text_at(x(point.violation) + 6, y(point.cost) - 7, "", std::to_string(k + 1));
  }
  return text + "</svg>\n";
}

}  // namespace pfsddp::report
