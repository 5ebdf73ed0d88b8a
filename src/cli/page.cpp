#include "cli/page.hpp"

#include <algorithm>
#include <set>
#include <system_error>

#include "base/text.hpp"
#include "cli/interrupt.hpp"
#include "engine/run/simulate.hpp"
#include "grammar/parse.hpp"
#include "report/csv/series.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

using report::html::Page;

constexpr std::uintmax_t largest_source = 2'000'000;  // Bytes.
constexpr int most_sources = 200;

// With fewer, the outer bands would be the range.
constexpr int fewest_band_paths = 20;
constexpr int most_band_paths = 1000;

std::vector<fs::path> included_by(const fs::path& path, const std::string& text) {
  if (text.find("include") == std::string::npos) return {};
  Sources sources;
  DiagnosticLog ignored;
  std::vector<fs::path> paths;
  for (const syntax::Node& statement : syntax::parse(sources, sources.add(path.string(), text), ignored)) {
    if (statement.kind == syntax::Kind::include)
      paths.push_back(path.parent_path() / statement.children.front().text);
  }
  return paths;
}

// A pipe cannot be read a second time.
void add_source(Page& page, const fs::path& path, const fs::path& folder) {
  const auto is_same = [&](const report::html::SourceFile& file) { return file.path == path.string(); };
  std::error_code error;
  if (count(page.sources) == most_sources || std::ranges::any_of(page.sources, is_same)) return;
  if (!fs::is_regular_file(path, error)) return;
  const std::optional<std::string> text =
      fs::file_size(path, error) <= largest_source ? read_text(path).text : std::nullopt;
  page.sources.push_back({path.string(), path.lexically_proximate(folder).string(), text});
  for (const fs::path& included : included_by(path, text.value_or(""))) add_source(page, included, folder);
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
Bands sample_bands(const Options& options, const OutFolder& folder, const Problem& problem,
                   const Result& result) try {
  if (!result.policy || !result.evaluation || is_deterministic(problem) || was_interrupted()) return {};
  const bool exact = result.evaluation->exact;
  if (!exact && result.evaluation->scenarios < fewest_band_paths) return {};
  const std::vector<report::Series> series = report::series_of(problem);
  const File scratch = folder.scratch();
  if (series.empty() || !scratch) return {};

  Settings settings{.seed = options.settings.seed, .threads = options.settings.threads, .best_duals = exact};
  if (!exact) settings.simulations = band_paths(problem, result, count(series));
  report::QuantileSpill spill(scratch.get(), count(series));
  std::vector<double> values(series.size());
  const auto on_scenario = [&](const ScenarioRecord& scenario) {
    std::ranges::transform(series, values.begin(), [&](const auto& one) { return value_of(one, scenario); });
    spill.add(scenario.probability, values);
  };
  const Result sample = simulate(problem, *result.policy, settings, {}, {on_scenario, was_interrupted});
  if (sample.stop != Stop::simulated || sample.evaluation->infeasible_scenarios > 0) return {};
  if (sample.evaluation->exact != exact) return {};
  return {spill.finish(), sample.evaluation->scenarios};
} catch (const std::system_error&) {
  return {};  // The disk is full, which writing the results will report.
}

}  // namespace

Page begin_page(const Options& options, const Problem& problem) {
  const fs::path folder = options.model.parent_path();
  Page page{.title = (options.model.has_filename() ? options.model : folder).filename().string()};
  for (const Override& setting : options.overrides) {
    page.settings.push_back("--set " + setting.name + '=' + setting.value);
  }
  for (const std::string& pattern : options.hard) page.settings.push_back("--hard " + pattern);
  if (options.scenarios) page.settings.push_back("--scenarios " + options.scenarios->filename().string());
  add_source(page, options.model, folder);
  std::set<std::string_view> origins;
  for (const Symbol& symbol : problem.symbols) {
    if (origins.insert(symbol.origin.file).second) add_source(page, symbol.origin.file, folder);
  }
  return page;
}

std::string solved_page(const Options& options, const OutFolder& folder, const report::Findings& findings,
                        Page page) {
  const Result& result = *findings.result;
  const Bands bands = sample_bands(options, folder, *findings.problem, result);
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

}  // namespace pfsddp::cli
