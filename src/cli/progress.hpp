// A run's progress on standard error.
#pragma once

#include <optional>

#include "engine/result.hpp"

namespace pfsddp::cli {

// On a terminal, one line that is redrawn and finally erased. Elsewhere a table, which thins out as the run
// grows long and ends with the last iteration.
class Progress {
 public:
  explicit Progress(bool live) : live_(live) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(const Iteration& iteration);
  void finish();

 private:
  void draw(const Iteration& iteration);

  bool live_;
  std::optional<double> drawn_at_;  // In the run's seconds.
  std::optional<Iteration> undrawn_;
  std::optional<double> cost_, violation_;  // From the latest evaluation that has not scrolled past.
};

}  // namespace pfsddp::cli
