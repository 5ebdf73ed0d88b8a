#include "cli/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "cli/console.hpp"
#include "report/wording.hpp"

namespace pfsddp::cli {
namespace {

constexpr std::string_view table_row = "{:>9} {:>8} {:>15} {:>12} {:>16} {:>16}\n";

std::string cell(std::optional<double> value) {
  return value ? report::figure(*value) : "-";
}

std::string level_text(std::string_view name, std::optional<double> bound, std::optional<double> value) {
  if (!bound) return "";
  return fmt::format("  {} {}{}", name, cell(bound), value ? fmt::format(" (policy {})", cell(value)) : "");
}

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The seconds between two drawings.
double interval(bool live, double seconds) {
  return live ? 0.1 : std::clamp(seconds / 10, 1.0, 60.0);
}

}  // namespace

ProgressDisplay::~ProgressDisplay() {
  erase_live_line();
}

void ProgressDisplay::show(const Iteration& iteration) {
  if (iteration.cost) cost_ = iteration.cost;
  if (iteration.violation) violation_ = iteration.violation;
  undrawn_ = iteration;
  if (!drawn_at_ || iteration.seconds - *drawn_at_ >= interval(live_, iteration.seconds)) draw(iteration);
}

// Work that ends before the next drawing is due never shows.
void ProgressDisplay::show(const Activity& activity) {
  const double now = seconds_since(start_);
  if (now - drawn_at_.value_or(0) < interval(live_, now)) return;
  if (undrawn_ && !live_) draw(Iteration(*undrawn_));
  constexpr std::array<std::string_view, 4> by_kind{"evaluating the policy", "estimating its gap",
                                                    "adding the induced constraints that it lacks",
                                                    "solving the extensive form for its duals"};
  std::string line = fmt::format("{:.0f} s: {}", now, by_kind.at(static_cast<int>(activity.kind)));
  if (activity.paths_planned > 0)
    line += fmt::format(", {} of {} paths", activity.paths_done, activity.paths_planned);
  drawn_at_ = now;
  if (live_) return draw_live_line(line);
  write_all(stderr, line + '\n');
}

void ProgressDisplay::finish() {
  if (live_) return erase_live_line();
  if (!drawn_at_) return;
  if (undrawn_) draw(Iteration(*undrawn_));
  write_all(stderr, "\n");
}

void ProgressDisplay::draw(const Iteration& iteration) {
  if (live_) {
    draw_live_line(fmt::format("#{} {:.0f}s{}{}", iteration.number, iteration.seconds,
                               level_text("violation", iteration.violation_bound(), violation_),
                               level_text("bound", iteration.cost_bound, cost_)));
  } else {
    std::string text;
    if (!std::exchange(has_heading_, true)) {
      text = fmt::format(table_row, "iteration", "seconds", "violation bound", "violation", "cost bound",
                         "cost");
    }
    text += fmt::format(table_row, iteration.number, fmt::format("{:.2f}", iteration.seconds),
                        cell(iteration.violation_bound()), cell(violation_), cell(iteration.cost_bound),
                        cell(cost_));
    cost_ = violation_ = std::nullopt;
    write_all(stderr, text);
  }
  drawn_at_ = iteration.seconds;
  undrawn_.reset();
}

void RunsDisplay::begin(const std::string& heading) {
  finish();
  run_.emplace(is_terminal(stderr));
  write_all(stderr, heading + '\n');
}

void RunsDisplay::finish() {
  if (run_) run_->finish();
}

ScenarioDisplay::~ScenarioDisplay() {
  erase_live_line();
}

void ScenarioDisplay::show(int finished, double share) {
  finished_ = finished;
  share_ = share;
  const double now = seconds_since(start_);
  if (!drawn_at_ || now - *drawn_at_ >= interval(live_, now)) draw();
}

void ScenarioDisplay::finish() {
  if (live_) return erase_live_line();
  if (!drawn_at_) return;
  if (drawn_ < finished_) draw();
  write_all(stderr, "\n");
}

void ScenarioDisplay::draw() {
  drawn_at_ = seconds_since(start_);
  drawn_ = finished_;
  const std::string line = fmt::format("{} ({}), {:.0f} s", report::counted(finished_, "scenario"),
                                       report::percent(share_), *drawn_at_);
  if (live_) return draw_live_line(line);
  write_all(stderr, line + '\n');
}

}  // namespace pfsddp::cli
