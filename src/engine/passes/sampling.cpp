#include "engine/passes/sampling.hpp"

#include <cmath>

namespace pfsddp::engine {
namespace {

// Output number `counter` of the SplitMix64 generator (Steele, Lea and Flood, 2014) started at `key`.
std::uint64_t mix(std::uint64_t key, std::uint64_t counter) {
  std::uint64_t bits = key + (counter + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

}  // namespace

std::uint64_t path_key(std::uint64_t seed, Use use, std::uint64_t number) {
  return mix(mix(mix(seed, 0), static_cast<std::uint64_t>(use)), number);
}

int draw(std::uint64_t path, int stage, std::span<const Branch> lottery) {
  double left = std::ldexp(static_cast<double>(mix(path, stage) >> 11U), -53);
  for (const Branch& branch : lottery) {
    left -= branch.probability;
    if (left < 0) return branch.outcome;
  }
  return lottery.back().outcome;
}

}  // namespace pfsddp::engine
