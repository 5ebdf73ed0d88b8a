#include "cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <utility>

#include "mpi/world.hpp"

namespace pfsddp::cli {
namespace {

std::atomic<bool> muted{false};

bool live_line_drawn = false;

constexpr std::string_view erase_line = "\r\x1b[K";

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

// mpirun gives each rank a pseudo-terminal, wherever its own output goes.
bool is_terminal(std::FILE* stream) {
  return !mpi::is_under_mpirun() && isatty(fileno(stream)) == 1 && environment("TERM") != "dumb";
}

bool uses_color(const Options& options, std::FILE* stream) {
  if (options.color != ColorChoice::automatic) return options.color == ColorChoice::always;
  return is_terminal(stream) && environment("NO_COLOR").empty();
}

void mute_console(bool mute) {
  muted = mute;
}

bool write_all(std::FILE* stream, std::string_view text) {
  if (muted && (stream == stdout || stream == stderr)) return true;
  return text.empty() ||
         (std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0);
}

// A wrapped line cannot be erased.
void draw_live_line(std::string_view text) {
  write_all(stderr, std::string(erase_line).append(text.substr(0, terminal_width() - 1)));
  live_line_drawn = true;
}

void erase_live_line() {
  if (std::exchange(live_line_drawn, false)) write_all(stderr, erase_line);
}

void end_live_line() {
  if (std::exchange(live_line_drawn, false)) write_all(stderr, "\n");
}

}  // namespace pfsddp::cli
