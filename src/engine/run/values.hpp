// A policy's value functions, as a table along each state.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "engine/types/decision.hpp"
#include "engine/types/result.hpp"

namespace pfsddp {

inline constexpr int default_levels = 11;

struct ValueRequest {
  int levels = default_levels;
  std::optional<int> stage{};            // An index into Problem::stages. None: all.
  std::set<EntityIndex> states{};        // Those to move. None: all that the model declares.
  std::map<EntityIndex, double> held{};  // These stand here, and not at their means, while another moves.
  int threads = 0;
};

// `evaluation` is a simulation of the policy, which gives the means and the range of the states. None if it
// is interrupted.
std::optional<ValueTable> tabulate_values(const Problem& problem, SavedPolicy policy,
                                          const Evaluation& evaluation, const ValueRequest& request,
                                          const std::function<bool()>& interrupted = {});

}  // namespace pfsddp
