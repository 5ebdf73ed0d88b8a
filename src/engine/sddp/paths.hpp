// Random paths. A draw is a function of the seed, the path and the stage, so it is the same for any policy
// and any order of work.
#pragma once

#include <cstdint>
#include <span>

#include "problem/problem.hpp"

namespace pfsddp::engine {

// What a set of paths is for. Paths of different uses are independent.
enum class Use : std::uint8_t { training, simulation, evaluation, length };

// Names path `number` of that use.
std::uint64_t path_key(std::uint64_t seed, Use use, std::uint64_t number);

// A number in [0, 1).
double uniform(std::uint64_t key, std::uint64_t counter);

// The outcome that the path takes at `stage`. In a cycle, that is the step.
int draw(std::uint64_t path, int stage, std::span<const Realization> distribution);

inline constexpr int steady_stress_paths = 9;

// The outcome that stress path `number` takes. These paths ignore probabilities, to reach the states that
// only a long run of bad luck leads to. `ordered` runs from low outcomes to high ones. Paths 0 and 1 stay at
// its ends, the next few at fixed places between, and the rest stay at a random place for a random while.
int stress(std::uint64_t number, int stage, std::span<const Realization> ordered);

}  // namespace pfsddp::engine
