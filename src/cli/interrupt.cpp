#include "cli/interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <string_view>

namespace pfsddp::cli {
namespace {

// timeout(1) and other wrappers signal both the process and its group. That is one request, not two.
constexpr std::int64_t echo_milliseconds = 50;
constexpr std::int64_t never = -1;

std::atomic<std::int64_t> first_interrupt{never};
std::atomic<bool> announces{false};

std::int64_t milliseconds_now() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);  // Unlike std::chrono's clocks, promised to be safe in a handler.
  return std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
}

void on_interrupt(int signal) {
  const int saved_errno = errno;
  const std::int64_t now = milliseconds_now();
  std::int64_t first = never;
  if (first_interrupt.compare_exchange_strong(first, now)) {
    constexpr std::string_view notice = "\nStopping. Press Ctrl-C again to quit without results.\n";
    if (announces && signal == SIGINT) {
      [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, notice.data(), notice.size());
    }
  } else if (signal == SIGINT && now - first > echo_milliseconds) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
  errno = saved_errno;
}

}  // namespace

void catch_interrupts(bool announce) {
  announces = announce;
  struct sigaction action{};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGUSR1, &action, nullptr);
}

bool was_interrupted() {
  return first_interrupt.load(std::memory_order_relaxed) != never;
}

}  // namespace pfsddp::cli
