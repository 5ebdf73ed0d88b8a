// One run, in a process of its own, so that its peak memory is its own.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <vector>

#include "compiler/compile.hpp"
#include "engine/types/result.hpp"

namespace pfsddp::bench {

inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

enum class Solver { pfsddp, stopt, baseline, none };

struct Run {
  std::filesystem::path model{};
  std::vector<Override> overrides{};
  Settings settings{};
  Solver solver = Solver::pfsddp;
  double target = infinity;  // The run ends once its cost bound is this high.
  int ranks = 0;             // If positive, threads stand in for so many ranks, and Traffic is counted.
  int simulated_paths =
      0;  // If positive, the figures are plain means over so many paths, the same in every run.
  bool has_rival = false;            // Another thread does the same run at the same time.
  std::filesystem::path baseline{};  // The program of Solver::baseline.
};

struct Traffic {
  double exchanges = 0;
  double bytes = 0;  // From all ranks together.
  double largest = 0;
  double busy_seconds = 0;  // The processor time of the slowest rank between exchanges, summed.
};

struct Figures {
  Stop stop = Stop::iteration_limit;
  double compile_seconds = 0;
  double nonzeros = 0;
  double seconds = unknown;  // With the final evaluation, without compiling.
  double cost_bound = unknown;
  double cost = unknown;
  double cost_half_width = unknown;
  double gap = unknown;
  double violation_bound = unknown;  // Of the first level.
  double expected_violation_bound = unknown;
  double worst_violation = unknown;
  double expected_violation = unknown;
  double violation_half_width = unknown;
  double largest_state_value = 0;  // In size, in any stage and scenario.
  std::uint64_t digest = 0;        // Of every bound and every cut.
  Traffic traffic{};
};

// The end of an iteration.
struct Point {
  double seconds = unknown;
  double bound = unknown;
};

struct Measurement : Figures {
  std::vector<Point> history{};
  double megabytes = 0;

  [[nodiscard]] int iterations() const { return count(history); }
  [[nodiscard]] Point last() const { return history.empty() ? Point{} : history.back(); }
};

// Throws if the model is invalid or the process fails. The caller must have started no threads.
Measurement measure(const Run& run);

// When the cost bound first reached `bound`; unknown if it never did.
double seconds_to(const Measurement& measurement, double bound);

}  // namespace pfsddp::bench
