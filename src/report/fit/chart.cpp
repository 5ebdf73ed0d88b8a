#include "report/fit/chart.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/svg.hpp"

namespace pfsddp::report {
namespace {

constexpr double chart_height = 190;
constexpr double left_margin = 58;
constexpr double right_margin = 14;
constexpr double top_margin = 10;
constexpr double bottom_margin = 38;

// The least of 1, 2, 5, 10, ... times a power of ten that cuts the span into at most `parts`.
double tick_spacing(double span, int parts) {
  const double power = std::pow(10, std::floor(std::log10(span / parts)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power * parts >= span) return factor * power;
  }
  return 10 * power;
}

// The axis of values always holds 0, so that a small difference looks small.
struct ChartFrame {
  double width = 0;
  int positions = 0;
  double spacing = 1;
  int lowest_tick = 0;
  int highest_tick = 1;

  [[nodiscard]] double x(double position) const {
    return left_margin + (width - left_margin - right_margin) * (position - 0.5) / positions;
  }
  [[nodiscard]] double y(double value) const {
    return top_margin + (chart_height - top_margin - bottom_margin) * (highest_tick - value / spacing) /
                            (highest_tick - lowest_tick);
  }
};

ChartFrame frame_of(const PairChart& chart) {
  double least = 0;
  double most = 0;
  for (const fit::Vector* series : {&chart.real, &chart.synthetic}) {
    for (const double value : *series) {
      least = std::fmin(least, value);
      most = std::fmax(most, value);
    }
  }
  if (most - least < 1e-100) most = 1;
  const double spacing = tick_spacing(most - least, 5);
  return {chart.is_wide ? 1080.0 : 350.0, std::max({count(chart.real), count(chart.synthetic), 1}), spacing,
          static_cast<int>(std::floor(least / spacing)), static_cast<int>(std::ceil(most / spacing))};
}

std::string axes_of(const ChartFrame& frame, const std::string& axis) {
  std::string svg;
  for (int tick = frame.lowest_tick; tick <= frame.highest_tick; ++tick) {
    const double y = frame.y(tick * frame.spacing);
    svg +=
        fmt::format(R"(<path class="grid" d="M{} {:.1f}H{}"/>)", left_margin, y, frame.width - right_margin);
    svg += text_at(left_margin - 6, y + 4, "end", brief(tick * frame.spacing));
  }
  const int every = std::max(1, static_cast<int>(tick_spacing(frame.positions, 8)));
  for (int position = every; position <= frame.positions; position += every)
    svg += text_at(frame.x(position), chart_height - 22, "middle", std::to_string(position));
  return svg + text_at(frame.x((frame.positions + 1) / 2.0), chart_height - 5, "middle", xml_text(axis));
}

// A stroke of no length is a dot, so a value between two gaps shows too.
std::string line_of(const ChartFrame& frame, const fit::Vector& series, std::string_view kind) {
  std::string path;
  for (int k = 0; k < count(series); ++k) {
    if (fit::is_gap(series[k])) continue;
    const bool begins = k == 0 || fit::is_gap(series[k - 1]);
    path += fmt::format("{}{:.1f} {:.1f}{}", begins ? 'M' : 'L', frame.x(k + 1), frame.y(series[k]),
                        begins ? "h0" : "");
  }
  return fmt::format(R"(<path class="{}{}" d="{}"/>)", kind, frame.positions == 1 ? " dot" : "", path);
}

}  // namespace

std::string chart_html(const PairChart& chart) {
  const ChartFrame frame = frame_of(chart);
  return fmt::format(
      "<figure{}><figcaption>{}</figcaption><svg viewBox=\"0 0 {} {}\" "
      "role=\"img\">\n{}{}{}</svg></figure>\n",
      chart.is_wide ? " class=\"wide\"" : "", xml_text(chart.title), frame.width, chart_height,
      axes_of(frame, chart.axis), line_of(frame, chart.real, "real"),
      line_of(frame, chart.synthetic, "synthetic"));
}

}  // namespace pfsddp::report
