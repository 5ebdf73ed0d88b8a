// The engine's front door.
#pragma once

#include <functional>

#include "engine/result.hpp"
#include "engine/settings.hpp"
#include "problem/problem.hpp"

namespace pfsddp {

// How a caller follows a run. Either function may be empty.
struct Observer {
  std::function<void(const Iteration&)> on_iteration{};  // Called on the caller's thread.
  std::function<bool()> interrupted{};  // Polled often, from any thread. True ends the run cleanly.
};

// Among the policies that obey the laws, finds the one that violates least and then costs least.
Result solve(const Problem& problem, const Settings& settings, const Observer& observer = {});

}  // namespace pfsddp
