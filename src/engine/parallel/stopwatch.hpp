// Wall time, and the two things from outside that end a run.
#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

#include "engine/parallel/communicator.hpp"
#include "engine/types/observer.hpp"
#include "engine/types/settings.hpp"

namespace pfsddp::engine {

// With a communicator, all ranks must ask at the same points, and get the same answer.
class Stopwatch {
 public:
  Stopwatch(const Settings& settings, const Observer& observer)
      : limit_(settings.time_limit), communicator_(settings.communicator), observer_(observer) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }
  [[nodiscard]] bool interrupted() const { return reason_to_stop() == Stop::interrupted; }

  [[nodiscard]] std::optional<Stop> reason_to_stop() const {
    enum : std::uint8_t { go_on, out_of_time, interruption };
    Bytes urgency{limit_ && seconds() >= *limit_ ? out_of_time : go_on};
    if (observer_.interrupted && observer_.interrupted()) urgency = {interruption};
    if (communicator_ != nullptr) urgency = std::ranges::max(communicator_->share(urgency));
    if (urgency.front() == go_on) return std::nullopt;
    return urgency.front() == interruption ? Stop::interrupted : Stop::time_limit;
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<double> limit_;
  const Communicator* communicator_;
  const Observer& observer_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace pfsddp::engine
