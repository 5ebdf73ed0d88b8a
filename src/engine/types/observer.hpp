// How a caller follows a run. Any function may be empty.
#pragma once

#include <functional>

#include "engine/types/records.hpp"
#include "engine/types/result.hpp"
#include "engine/types/trace.hpp"

namespace pfsddp {

using ScenarioSink = std::function<void(const ScenarioRecord&)>;

// Work between the iterations, or after the last.
struct Activity {
  enum class Kind { evaluating, estimating, repairing, solving_for_duals };
  Kind kind = Kind::evaluating;
  int paths_done = 0;
  int paths_planned = 0;  // 0 if it does not go by paths.
};

// Every function but `interrupted` is called on the caller's thread.
struct Observer {
  std::function<void(const Iteration&)> on_iteration{};
  std::function<bool()> interrupted{};  // Polled often, from any thread. True ends the run cleanly.
  // Called between iterations, once `checkpoint_seconds` have passed since the last call.
  std::function<void(const SavedPolicy&)> on_checkpoint{};
  double checkpoint_seconds = 30;
  trace::Sink on_trace{};  // Only with Settings::plain, and in one process.
  // Gets each scenario of a trained policy's last evaluation, if that covered the whole tree.
  ScenarioSink on_scenario{};
  std::function<void(const Activity&)> on_activity{};
};

struct SimulationObserver {
  ScenarioSink on_scenario{};           // Called on the caller's thread. It may throw.
  std::function<bool()> interrupted{};  // True ends the simulation with the scenarios finished so far.
};

}  // namespace pfsddp
