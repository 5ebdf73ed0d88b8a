#include "cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

#include "cli/console.hpp"
#include "report/wording.hpp"

namespace pfsddp::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";
constexpr std::string_view table_row = "{:>9} {:>8} {:>15} {:>12} {:>16} {:>16}\n";

std::string cell(std::optional<double> value) {
  return value ? report::figure(*value) : "-";
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string level_text(std::string_view name, std::optional<double> bound, std::optional<double> value) {
  if (!bound) return "";
  return fmt::format("  {} {}{}", name, cell(bound), value ? fmt::format(" (policy {})", cell(value)) : "");
}

// The seconds between two drawings.
double interval(bool live, double seconds) {
  return live ? 0.1 : std::clamp(seconds / 10, 1.0, 60.0);
}

// A wrapped line cannot be erased.
std::string live_line(const std::string& line) {
  return std::string(erase_line) + line.substr(0, terminal_width() - 1);
}

}  // namespace

Progress::~Progress() {
  if (live_ && drawn_at_) write_all(stderr, erase_line);
}

void Progress::show(const Iteration& iteration) {
  if (iteration.cost && comparable_) cost_ = iteration.cost;
  if (iteration.violation) violation_ = iteration.violation;
  undrawn_ = iteration;
  if (!drawn_at_ || iteration.seconds - *drawn_at_ >= interval(live_, iteration.seconds)) draw(iteration);
}

void Progress::finish() {
  if (live_ || !drawn_at_) return;
  if (undrawn_) draw(Iteration(*undrawn_));
  write_all(stderr, "\n");
}

void Progress::draw(const Iteration& iteration) {
  std::string text;
  if (live_) {
    const std::string line = fmt::format("#{} {:.0f}s{}{}", iteration.number, iteration.seconds,
                                         level_text("violation", iteration.violation_bound, violation_),
                                         level_text("bound", iteration.cost_bound, cost_));
    text = live_line(line);
  } else {
    if (!drawn_at_) {
      text = fmt::format(table_row, "iteration", "seconds", "violation bound", "violation", "cost bound",
                         "cost");
    }
    text += fmt::format(table_row, iteration.number, fmt::format("{:.2f}", iteration.seconds),
                        cell(iteration.violation_bound), cell(violation_), cell(iteration.cost_bound),
                        cell(cost_));
    cost_ = violation_ = std::nullopt;
  }
  write_all(stderr, text);
  drawn_at_ = iteration.seconds;
  undrawn_.reset();
}

ScenarioProgress::~ScenarioProgress() {
  if (live_ && drawn_at_) write_all(stderr, erase_line);
}

double ScenarioProgress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void ScenarioProgress::show(int finished, double share) {
  finished_ = finished;
  share_ = share;
  const double now = seconds();
  if (!drawn_at_ || now - *drawn_at_ >= interval(live_, now)) draw();
}

void ScenarioProgress::finish() {
  if (live_ || !drawn_at_) return;
  if (drawn_ < finished_) draw();
  write_all(stderr, "\n");
}

void ScenarioProgress::draw() {
  drawn_at_ = seconds();
  drawn_ = finished_;
  const std::string line = fmt::format("{} ({}), {:.0f} s", report::counted(finished_, "scenario"),
                                       report::percent(share_), *drawn_at_);
  write_all(stderr, live_ ? live_line(line) : line + '\n');
}

}  // namespace pfsddp::cli
