#include "app/page.hpp"

#include <algorithm>
#include <set>
#include <system_error>

#include "base/encoding.hpp"
#include "engine/run/simulate.hpp"
#include "report/csv/series.hpp"

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

using report::html::Page;

constexpr std::size_t largest_source = 2'000'000;  // Bytes.
constexpr int most_sources = 200;

// With fewer, the outer bands would be the range.
constexpr int fewest_band_paths = 20;
constexpr int most_band_paths = 1000;

// A pipe cannot be read a second time.
void add_source(Page& page, InputFiles& files, const fs::path& path, const fs::path& folder) {
  const auto is_same = [&](const report::html::SourceFile& file) { return file.path == path.string(); };
  if (count(page.sources) == most_sources || std::ranges::any_of(page.sources, is_same)) return;
  if (!files.is_regular(path)) return;
  const FileBytes file = files.read(path, largest_source, InputFile::Kind::model_text);
  page.sources.push_back({path.string(), path.lexically_proximate(folder).string(),
                          file.bytes ? decode_text(*file.bytes) : std::nullopt});
}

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

struct Bands {
  std::vector<report::Quantiles> quantiles{};
  int scenarios = 0;
};

// None if the simulation fails or is interrupted: the charts then show the evaluation's mean and range.
Bands sample_bands(const Problem& problem, const Result& result, const Settings& solved_with,
                   const OutFolder& folder, const std::function<bool()>& interrupted) try {
  if (!result.policy || !result.evaluation || is_deterministic(problem) || (interrupted && interrupted()))
    return {};
  const bool exact = result.evaluation->exact;
  if (!exact && result.evaluation->scenarios < fewest_band_paths) return {};
  const std::vector<report::Series> series = report::series_of(problem);
  const File scratch = folder.scratch();
  if (series.empty() || !scratch) return {};

  Settings settings{.seed = solved_with.seed, .threads = solved_with.threads, .best_duals = exact};
  if (!exact) settings.simulations = band_paths(problem, result, count(series));
  report::QuantileSpill spill(scratch.get(), count(series));
  std::vector<double> values(series.size());
  const auto on_scenario = [&](const ScenarioRecord& scenario) {
    std::ranges::transform(series, values.begin(), [&](const auto& one) { return value_of(one, scenario); });
    spill.add(scenario.probability, values);
  };
  const Result sample = simulate(problem, *result.policy, settings, {}, {on_scenario, interrupted});
  if (sample.stop != Stop::simulated || sample.evaluation->infeasible_scenarios > 0) return {};
  if (sample.evaluation->exact != exact) return {};
  return {spill.finish(), sample.evaluation->scenarios};
} catch (const std::system_error&) {
  return {};  // The disk is full, which writing the results will report.
}

}  // namespace

Page begin_page(const Model& model, std::vector<std::string> caption) {
  const fs::path& path = model.request.path;
  const fs::path folder = path.parent_path();
  Page page{.title = (path.has_filename() ? path : folder).filename().string(),
            .settings = std::move(caption)};
  InputFiles files = model.request.files;
  add_source(page, files, path, folder);
  for (const InputFile& file : model.request.files.record()) {
    if (file.kind == InputFile::Kind::model_text) add_source(page, files, file.path, folder);
  }
  std::set<std::string_view> origins;
  for (const Symbol& symbol : model.problem->symbols) {
    if (origins.insert(symbol.origin.file).second) add_source(page, files, symbol.origin.file, folder);
  }
  return page;
}

std::string solved_page(const report::Findings& findings, Page page, const Settings& settings,
                        const OutFolder& folder, const std::function<bool()>& interrupted) {
  const Result& result = *findings.result;
  const Bands bands = sample_bands(*findings.problem, result, settings, folder, interrupted);
  if (const std::optional<Explanation>& why = findings.context.explanation)
    page.reasons = report::passages_of(*findings.problem, result, *why);
  if (result.policy) page.policy = &*result.policy;
  page.quantiles = bands.quantiles;
  page.quantile_scenarios = bands.scenarios;
  return page_text(findings, page);
}

std::string simulated_page(const report::Findings& findings, Page page, const SavedPolicy& policy,
                           std::span<const report::Quantiles> quantiles) {
  page.policy = &policy;
  page.quantiles = quantiles;
  if (findings.result->evaluation) page.quantile_scenarios = findings.result->evaluation->scenarios;
  return page_text(findings, page);
}

}  // namespace pfsddp::app
