// Seeded random numbers. The standard's distributions differ between libraries; its engines do not.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace pfsddp::test {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  int between(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  double real(double low, double high) { return low + (high - low) * std::ldexp(engine_() >> 11U, -53); }
  bool chance(int percent) { return between(1, 100) <= percent; }
  Dice fork() { return Dice(engine_()); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace pfsddp::test
