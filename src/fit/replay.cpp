#include "fit/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"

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

// The year or day of the step, or else the number of its cycle. In a gap, years are counted, and other names
// are those of the next value.
std::string cycle_name(const Path& path, int step, int period) {
  const auto cycle_of = [&](int some_step) { return (some_step + period) / period; };
  const auto named = path.cycle_names.lower_bound(step);
  if (named == path.cycle_names.end()) return std::to_string(cycle_of(step));
  const auto year_zero = [&](const auto& entry) {
    return read_number(entry.second).value_or(gap) - cycle_of(entry.first);
  };
  const double zero = year_zero(*path.cycle_names.begin());
  return zero == year_zero(*path.cycle_names.rbegin()) ? fmt::format("{}", zero + cycle_of(step))
                                                       : named->second;
}

std::string scenario_name(const History& history, const Stretch& scenario) {
  const Path& path = history.paths[scenario.path];
  std::string cycle = cycle_name(path, scenario.first_step, history.period);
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
  for (int k = 0; k < count(history.paths); ++k) {
    const Path& path = history.paths[k];
    const int opening = opening_step(path, first_season, history.period);
    const bool opens_early = opening < 0 || std::ranges::all_of(path.at(opening), is_gap);
    for (int step = opening; step < path.steps(); step += stride) {
      const std::vector<int> gaps = gaps_in(path, step, stages);
      if (std::ranges::min(gaps) == stages) continue;
      touched.push_back({"", k, step});
      const bool is_inside = (step > opening || !opens_early) && step + stages <= path.steps();
      if (is_inside && 2 * std::ranges::max(gaps) <= stages) covered.push_back(touched.back());
    }
  }
  Replay replay{.stages = stages};
  std::map<std::string, int> uses;
  for (Stretch& scenario : covered.empty() ? touched : covered) {
    scenario.name = scenario_name(history, scenario);
    if (const int use = ++uses[scenario.name]; use > 1) scenario.name += fmt::format(" ({})", use);
    add_scenario(history, std::move(scenario), replay);
  }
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
