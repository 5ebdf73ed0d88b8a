// Wall time, and the two things from outside that end a run.
#pragma once

#include <chrono>
#include <optional>

#include "engine/solve.hpp"

namespace pfsddp::engine {

class Stopwatch {
 public:
  Stopwatch(const Settings& settings, const Observer& observer)
      : limit_(settings.time_limit), observer_(observer) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }
  [[nodiscard]] bool interrupted() const { return observer_.interrupted && observer_.interrupted(); }

  [[nodiscard]] std::optional<Stop> reason_to_stop() const {
    if (interrupted()) return Stop::interrupted;
    if (limit_ && seconds() >= *limit_) return Stop::time_limit;
    return std::nullopt;
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<double> limit_;
  const Observer& observer_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace pfsddp::engine
