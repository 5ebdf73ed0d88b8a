// The engine's front door.
#pragma once

#include <functional>

#include "engine/types/result.hpp"
#include "engine/types/settings.hpp"
#include "engine/types/trace.hpp"
#include "problem/problem.hpp"

namespace pfsddp {

// How a caller follows a run. Any function may be empty.
struct Observer {
  std::function<void(const Iteration&)> on_iteration{};  // Called on the caller's thread.
  std::function<bool()> interrupted{};  // Polled often, from any thread. True ends the run cleanly.
  // Called on the caller's thread between iterations, once `checkpoint_seconds` have passed since the last
  // call.
  std::function<void(const SavedPolicy&)> on_checkpoint{};
  double checkpoint_seconds = 30;
  trace::Sink on_trace{};  // Called on the caller's thread. Only with Settings::plain, and no team.
};

// Among the policies that obey the laws, finds the one that violates least and then costs least.
//
// Training goes on from `resumed`, if given. It must fit the problem (see `misfit`), and its method, measure,
// penalty and joined stages replace those of `settings`. Limits and counts are those of this run alone.
Result solve(const Problem& problem, const Settings& settings, const Observer& observer = {},
             const SavedPolicy* resumed = nullptr);

}  // namespace pfsddp
