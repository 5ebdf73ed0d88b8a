// The history, cut into scenarios that begin in a model's first season.
#pragma once

#include "fit/history.hpp"

namespace pfsddp::fit {

struct Stretch {
  std::string name{};
  int path = 0;
  int first_step = 0;  // Negative if the history begins after the first season. Those steps are gaps.
};

struct Replay {
  int stages = 0;
  std::vector<Stretch> scenarios{};
  int left_out = 0;  // Scenarios that the history reaches into, but does not cover well enough.
  int gaps = 0;      // Values that the others lack.
};

// A gap also before and after the path.
double value_at(const Path& path, int site, int step);

// One scenario from each cycle, unless it runs past the history or a site lacks over half of its values. If
// that leaves none, all that have a value are taken.
Replay replay_by_cycle(const History& history, int first_season, int stages);

// One scenario for each path, with all of its values.
Replay replay_whole(const History& history, int first_season);

}  // namespace pfsddp::fit
