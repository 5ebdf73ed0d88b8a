#include "fit/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace pfsddp::fit {
namespace {

// Scenarios that are longer than a cycle overlap, unless the file would then have more values than this.
constexpr double most_replayed_values = 5e6;

// The last step of the first season that is not after the path's first value.
int opening_step(const Path& path, int first_season, int period) {
  int step = 0;
  while (step < path.steps() && std::ranges::all_of(path.at(step), is_gap)) ++step;
  return step - season_before(step, first_season, period);
}

// By site.
std::vector<int> gaps_in(const Path& path, int first_step, int stages) {
  std::vector<int> gaps(path.values.size());
  for (int site = 0; site < count(gaps); ++site) {
    for (int stage = 0; stage < stages; ++stage)
      gaps[site] += is_gap(value_at(path, site, first_step + stage)) ? 1 : 0;
  }
  return gaps;
}

void add_scenario(const History& history, Stretch scenario, Replay& replay) {
  for (const int gaps : gaps_in(history.paths[scenario.path], scenario.first_step, replay.stages))
    replay.gaps += gaps;
  replay.scenarios.push_back(std::move(scenario));
}

// The year or day in which it begins, or else the cycle's number; after the path's name, if there are
// several.
std::string scenario_name(const History& history, const Path& path, int first_step) {
  const auto named = path.cycle_names.lower_bound(first_step);
  std::string cycle = named != path.cycle_names.end()
                          ? named->second
                          : std::to_string((first_step + history.period) / history.period);
  if (count(history.paths) == 1) return cycle;
  return path.steps() <= history.period ? path.name : path.name + ' ' + cycle;
}

}  // namespace

double value_at(const Path& path, int site, int step) {
  return step >= 0 && step < path.steps() ? path.values[site][step] : gap;
}

Replay replay_by_cycle(const History& history, int first_season, int stages) {
  const int cycles = (stages + history.period - 1) / history.period;
  const bool overlaps = 1.0 * (history.observations + history.gaps) * cycles <= most_replayed_values;
  const int stride = history.period * (overlaps ? 1 : cycles);
  std::vector<Stretch> covered;
  std::vector<Stretch> touched;
  std::set<std::string> names;
  for (int k = 0; k < count(history.paths); ++k) {
    const Path& path = history.paths[k];
    for (int step = opening_step(path, first_season, history.period); step < path.steps(); step += stride) {
      const std::vector<int> gaps = gaps_in(path, step, stages);
      if (std::ranges::min(gaps) == stages) continue;
      const std::string name = scenario_name(history, path, step);
      Stretch scenario{name, k, step};
      for (int copy = 2; !names.insert(scenario.name).second; ++copy)
        scenario.name = fmt::format("{} ({})", name, copy);
      touched.push_back(scenario);
      const auto is_blank = [&](int end) { return end < 0 || std::ranges::all_of(path.at(end), is_gap); };
      const bool begins_early = step == opening_step(path, first_season, history.period) && is_blank(step);
      if (!begins_early && step + stages <= path.steps() && 2 * std::ranges::max(gaps) <= stages)
        covered.push_back(scenario);
    }
  }
  Replay replay{.stages = stages};
  for (const Stretch& scenario : covered.empty() ? touched : covered) add_scenario(history, scenario, replay);
  replay.left_out = count(touched) - count(replay.scenarios);
  return replay;
}

Replay replay_whole(const History& history, int first_season) {
  Replay replay;
  for (const Path& path : history.paths)
    replay.stages = std::max(replay.stages, path.steps() - opening_step(path, first_season, history.period));
  for (int k = 0; k < count(history.paths); ++k) {
    const Path& path = history.paths[k];
    add_scenario(history,
                 {count(history.paths) == 1 ? "record" : path.name, k,
                  opening_step(path, first_season, history.period)},
                 replay);
  }
  return replay;
}

}  // namespace pfsddp::fit
