// Wall time, and the two things from outside that end a run.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <optional>

#include "engine/parallel/communicator.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::engine {

class Stopwatch {
 public:
  // `limit` is in seconds from now. Any argument may be empty.
  Stopwatch(std::optional<double> limit, std::function<bool()> interrupted,
            const Communicator* communicator = nullptr)
      : limit_(limit), interrupted_(std::move(interrupted)), communicator_(communicator) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  [[nodiscard]] std::optional<double> seconds_left() const {
    return limit_ ? std::optional(std::max(0.0, *limit_ - seconds())) : std::nullopt;
  }

  // One that starts now, with that share of the time left.
  [[nodiscard]] Stopwatch part(double share) const {
    return {limit_ ? std::optional(share * *seconds_left()) : std::nullopt, interrupted_, communicator_};
  }

  // Whether this rank, by itself, has a reason to stop. Safe on any thread.
  [[nodiscard]] bool is_over_here() const { return urgency() != go_on; }

  // With a communicator, all ranks must ask these two at the same points, and get the same answer.
  [[nodiscard]] bool interrupted() const { return reason_to_stop() == Stop::interrupted; }
  [[nodiscard]] std::optional<Stop> reason_to_stop() const {
    std::uint8_t agreed = urgency();
    if (communicator_ != nullptr) agreed = std::ranges::max(communicator_->share({agreed})).front();
    if (agreed == go_on) return std::nullopt;
    return agreed == interruption ? Stop::interrupted : Stop::time_limit;
  }

 private:
  using Clock = std::chrono::steady_clock;
  enum Urgency : std::uint8_t { go_on, out_of_time, interruption };

  [[nodiscard]] Urgency urgency() const {
    if (interrupted_ && interrupted_()) return interruption;
    return limit_ && seconds() >= *limit_ ? out_of_time : go_on;
  }

  std::optional<double> limit_;
  std::function<bool()> interrupted_;
  const Communicator* communicator_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace pfsddp::engine
