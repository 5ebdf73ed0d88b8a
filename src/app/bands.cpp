#include "app/bands.hpp"

#include <algorithm>
#include <system_error>

#include "engine/parallel/stopwatch.hpp"
#include "engine/run/simulate.hpp"

namespace pfsddp::app {
namespace {

// With fewer, the outer bands would be the range.
constexpr int fewest_band_paths = 20;
constexpr int most_band_paths = 1000;

// As many paths as take about a twentieth of the solve's work, or more where they are cheap. A stage problem
// of a backward pass starts from its neighbour's solution, and counts as a quarter.
int band_paths(const Problem& problem, const Result& result, int series) {
  double outcomes = 0;
  for (const Stage& stage : problem.stages) outcomes += count(stage.distributions.front());
  const SavedPolicy& policy = *result.policy;
  const double drawn = static_cast<double>(policy.paths_drawn) * result.iterations /
                       static_cast<double>(std::max<std::int64_t>(policy.iterations, 1));
  const double solved = drawn * (1 + outcomes / (4 * count(problem.stages))) + result.evaluation->scenarios;
  const double paths =
      std::clamp<double>(std::max(solved / 20, 5e5 / series), fewest_band_paths, most_band_paths);
  return std::min(static_cast<int>(paths) / 10 * 10, result.evaluation->scenarios);
}

}  // namespace

BandRecorder::BandRecorder(const Problem& problem, const OutFolder& folder) : problem_(problem) {
  if (is_deterministic(problem)) return;
  series_ = report::series_of(problem);
  values_.resize(series_.size());
  scratch_ = folder.scratch();
  if (!series_.empty() && scratch_) spill_.emplace(scratch_.get(), count(series_));
}

// A full disk only loses the bands here. Writing the results will report it.
void BandRecorder::add(const ScenarioRecord& scenario) try {
  if (!spill_) return;
  // Each turn of a cycle counts by its discount, as it does in the means.
  ScenarioRecord turn = scenario;
  for (int passed = 0; passed + count(problem_.stages) <= count(scenario.stages);) {
    std::ranges::transform(series_, values_.begin(), [&](const auto& one) { return value_of(one, turn); });
    spill_->add(turn.probability, values_);
    if (!problem_.cycle) break;
    passed += cycle_length(problem_);
    turn.stages.erase(turn.stages.begin() + problem_.cycle->first,
                      turn.stages.begin() + count(problem_.stages));
    turn.probability *= problem_.cycle->discount;
  }
  ++scenarios_;
} catch (const std::system_error&) {
  spill_.reset();
}

Bands BandRecorder::finish(const Result& result, const Settings& settings,
                           const std::function<bool()>& interrupted) try {
  if (!spill_ || !result.policy || !result.evaluation || (interrupted && interrupted())) return {};
  if (!result.evaluation->exact && result.evaluation->scenarios >= fewest_band_paths) {
    Settings sampling{.seed = result.evaluation->seed,
                      .threads = settings.threads,
                      .simulations = band_paths(problem_, result, count(series_))};
    if (problem_.cycle) {
      const double turns = std::min(turns_to_leave(*problem_.cycle, 0.02), 1000.0);  // Round figures.
      sampling.stages = steps_in(problem_, static_cast<int>(turns));
      sampling.simulations = fewest_band_paths;
    }
    const engine::Stopwatch stopwatch(time_after_limit(settings, 0.5), interrupted);
    const Result sample = simulate(problem_, *result.policy, sampling, {},
                                   {[this](const ScenarioRecord& scenario) { add(scenario); },
                                    [&] { return stopwatch.is_over_here(); }});
    if (sample.stop != Stop::simulated || sample.evaluation->infeasible_scenarios > 0) return {};
  }
  return spill_ && scenarios_ > 0 ? Bands{spill_->finish(), scenarios_} : Bands{};
} catch (const std::system_error&) {
  return {};
}

}  // namespace pfsddp::app
