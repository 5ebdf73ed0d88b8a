// The SplitMix64 generator of Steele, Lea and Flood (2014).
#pragma once

#include <cstdint>

namespace pfsddp {

// Output number `counter`, from 0, of the generator started at `seed`. For each counter it is a bijection of
// the seed. Sampled paths, Latin hypercubes and the fingerprints in saved policies all depend on its bits.
constexpr std::uint64_t split_mix_64(std::uint64_t seed, std::uint64_t counter = 0) {
  std::uint64_t bits = seed + (counter + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

}  // namespace pfsddp
