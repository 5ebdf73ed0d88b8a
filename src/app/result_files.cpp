#include "app/result_files.hpp"

#include <algorithm>

#include "app/unlisted_results.hpp"
#include "report/compare/figure.hpp"
#include "report/compare/tables_csv.hpp"
#include "report/csv/scenario_tables.hpp"
#include "report/csv/stage_tables.hpp"
#include "report/frontier/plot.hpp"
#include "report/frontier/table.hpp"
#include "report/values/heat_map.hpp"
#include "report/values/table.hpp"
#include "report/workbook/results.hpp"

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

struct ComparisonFile {
  const char* name;
  std::string (*text)(const Problem&, const Comparison&);
};

constexpr ComparisonFile comparison_files[] = {
    {"comparison.csv", report::methods_csv},
    {"comparison_violations.csv", report::violations_csv},
    {"comparison_prices.csv", report::price_errors_csv},
    {"comparison.svg", report::comparison_svg},
};

constexpr const char* frontier_table_name = "frontier.csv";
constexpr const char* frontier_plot_name = "frontier.svg";
constexpr const char* next_state_name = "next_state.csv";
constexpr const char* values_table_name = "values.csv";
constexpr const char* values_map_name = "values.svg";

// All that a job of this kind may write, but for the policy.
std::vector<std::string> result_names(ResultKind kind) {
  std::vector<std::string> names;
  if (kind == ResultKind::simulation) names = report::scenario_file_names();
  if (kind == ResultKind::comparison) {
    for (const ComparisonFile& file : comparison_files) names.emplace_back(file.name);
  } else if (kind == ResultKind::frontier) {
    names = {frontier_table_name, frontier_plot_name};
  } else if (kind == ResultKind::decision) {
    names = {next_state_name};
  } else if (kind == ResultKind::values) {
    names = {values_table_name, values_map_name};
  } else {
    for (const report::Table table : report::all_tables) names.emplace_back(file_name(table));
    names.emplace_back(page_name);
  }
  names.emplace_back(summary_name);
  return names;
}

// The summary is checked first, because without it the tables cannot be known by their layout.
std::vector<std::string> summary_first(std::vector<std::string> names) {
  std::rotate(names.begin(), names.end() - 1, names.end());
  return names;
}

}  // namespace

ResultFolder::ResultFolder(const fs::path& folder, ResultKind kind, const Model& model,
                           const std::optional<fs::path>& policy_read)
    : ResultFolder(folder, summary_first(result_names(kind)), inputs_of(model, policy_read)) {}

ResultFolder::ResultFolder(const fs::path& folder, const std::vector<std::string>& names,
                           std::vector<fs::path> inputs)
    : OutFolder(folder), guard_(std::move(inputs), [this](const fs::path& file) { return proves(file); }) {
  prepare();
  const ManifestLock lock(folder);
  read_listing();
  guard_.check(folder / manifest_name);
  for (const std::string& name : names) guard_.check(folder / name);
}

std::optional<Diagnostic> ResultFolder::workbook_warning() {
  const std::optional<Failure> objection = guard_.objection(path() / workbook_name);
  if (!objection) return std::nullopt;
  return Diagnostic{.severity = Severity::warning,
                    .code = "W803",
                    .message = "the workbook is left out: " + objection->diagnostics.front().message,
                    .help = "to get it, move that file, or write to another folder"};
}

// Release 0.1.0 leaves a manifest as it finds it. Its run shows in two sound files that are not listed: the
// summary, and the page or the comparison.
void ResultFolder::read_listing() {
  const std::optional<Manifest> found = read_manifest(path());
  manifest_ = found.value_or(Manifest());
  const auto is_newer = [&](const char* name) {
    std::error_code ignored;
    return fs::is_regular_file(path() / name, ignored) &&
           !manifest_.contains(manifest_entry(path() / name)) && is_unlisted_result(path() / name);
  };
  listed_ = found && !(is_newer(summary_name) && (is_newer(page_name) || is_newer(comparison_files[0].name)));
}

bool ResultFolder::proves(const fs::path& file) const {
  const std::string name = file.filename().string();
  if (name == manifest_name) return is_own_manifest(file);
  // An empty summary is what a shell leaves when it sends the document to that very file.
  if (name == summary_name && is_empty_file(file)) return true;
  return manifest_.contains(manifest_entry(file)) || (!listed_ && is_unlisted_result(file));
}

// The manifest is written before the renames, with the old digests and the new, so it holds wherever a kill
// falls. It is written again after them, with the new alone.
void ResultFolder::publish_listed(const std::vector<std::string>& stale) {
  finish_drafts();
  const ManifestLock lock(path());
  read_listing();
  const auto files = drafted();
  std::optional<Failure> refusal = guard_.objection(path() / manifest_name);
  for (const auto& [name, digest] : files) {
    if (!refusal) refusal = guard_.objection(path() / name);
  }
  if (refusal) {
    refusal->diagnostics.front().notes.push_back(
        "it changed during the run, whose results are therefore in " + publish_aside().string());
    throw std::move(*refusal);
  }

  if (!listed_) {
    for (const ResultKind kind : {ResultKind::simulation, ResultKind::comparison}) {
      for (const std::string& name : result_names(kind)) {
        if (guard_.is_own(path() / name)) manifest_.insert(manifest_entry(path() / name));
      }
    }
  }
  manifest_.insert(files.begin(), files.end());
  write_manifest(path(), manifest_);
  publish(guard_, stale);
  std::erase_if(manifest_, [&](const Manifest::value_type& entry) {
    const auto written = std::ranges::find(files, entry.first, &Manifest::value_type::first);
    std::error_code ignored;
    return written != files.end() ? *written != entry : !fs::exists(path() / entry.first, ignored);
  });
  write_manifest(path(), manifest_);
}

// The summary comes last, so whoever sees a new one finds the tables that go with it.
void publish_results(ResultFolder& folder, const report::Findings& findings,
                     std::span<const report::Quantiles> quantiles, std::string_view page) {
  const std::optional<Evaluation>& evaluation = findings.result->evaluation;
  std::vector<std::string> stale;
  if (!findings.context.simulated || !evaluation) stale = report::scenario_file_names();
  for (const report::Table table : report::all_tables) {
    const std::string name(file_name(table));
    if (!evaluation) {
      stale.push_back(name);
    } else {
      folder.draft(name, csv_text(table, *findings.problem, *evaluation, quantiles));
    }
  }
  if (evaluation && !folder.workbook_warning()) {
    folder.draft(workbook_name, report::results_workbook(findings));
  } else {
    stale.emplace_back(workbook_name);
  }
  if (findings.scores) {
    folder.draft(scores_name, scores_csv(*findings.problem, *findings.scores));
  } else {
    stale.emplace_back(scores_name);
  }
  folder.draft(page_name, page);
  folder.draft(summary_name, json_text(findings));
  folder.publish_listed(stale);
}

void publish_comparison(ResultFolder& folder, const report::Findings& findings) {
  std::vector<std::string> stale;
  for (const ComparisonFile& file : comparison_files) {
    if (findings.comparison) {
      folder.draft(file.name, file.text(*findings.problem, *findings.comparison));
    } else {
      stale.emplace_back(file.name);
    }
  }
  folder.draft(summary_name, json_text(findings));
  folder.publish_listed(stale);
}

void publish_frontier(ResultFolder& folder, const report::Findings& findings) {
  std::vector<std::string> stale;
  if (findings.frontier) {
    folder.draft(frontier_table_name, report::frontier_csv(*findings.problem, *findings.frontier));
    folder.draft(frontier_plot_name, report::frontier_svg(*findings.problem, *findings.frontier));
  } else {
    stale = {frontier_table_name, frontier_plot_name};
  }
  folder.draft(summary_name, json_text(findings));
  folder.publish_listed(stale);
}

void publish_decision(ResultFolder& folder, const report::Findings& findings) {
  folder.draft(next_state_name, next_state_csv(*findings.problem, findings.decided.value()));
  folder.draft(summary_name, json_text(findings));
  folder.publish_listed({});
}

void publish_values(ResultFolder& folder, const report::Findings& findings) {
  folder.draft(values_table_name, report::values_csv(*findings.problem, findings.values.value()));
  folder.draft(values_map_name, report::values_svg(*findings.problem, findings.values.value()));
  folder.draft(summary_name, json_text(findings));
  folder.publish_listed({});
}

}  // namespace pfsddp::app
