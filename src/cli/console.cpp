#include "cli/console.hpp"

#include <unistd.h>

#include <atomic>
#include <cstdlib>

namespace pfsddp::cli {
namespace {

std::atomic<bool> muted{false};

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

bool is_terminal(std::FILE* stream) {
  return isatty(fileno(stream)) == 1 && environment("TERM") != "dumb";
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

}  // namespace pfsddp::cli
