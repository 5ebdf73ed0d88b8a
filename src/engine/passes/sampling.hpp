// Random paths. A draw is a function of the seed, the path and the stage, so it is the same for any policy
// and any order of work.
#pragma once

#include <cstdint>
#include <span>

#include "problem/problem.hpp"

namespace pfsddp::engine {

// What a set of paths is for. Paths of different uses are independent.
enum class Use : std::uint8_t { training, simulation };

// Names path `number` of that use.
std::uint64_t path_key(std::uint64_t seed, Use use, std::uint64_t number);

// The outcome that the path takes at `stage`.
int draw(std::uint64_t path, int stage, std::span<const Branch> lottery);

}  // namespace pfsddp::engine
