#include "cli/result_files.hpp"

#include <fstream>

#include "cli/policy_store.hpp"
#include "formats/policy_json.hpp"
#include "report/csv/scenario_tables.hpp"
#include "report/csv/stage_tables.hpp"
#include "report/html/page.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* summary_name = "summary.json";
constexpr const char* page_name = "report.html";

std::string opening_of(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return "";
  std::string opening(256, ' ');
  std::ifstream(path, std::ios::binary).read(opening.data(), count(opening));
  return opening;
}

bool is_scenario_table(const fs::path& path) {
  const std::string opening = opening_of(path);
  return opening.starts_with(report::scenario_list_opening) ||
         opening.starts_with(report::scenario_table_opening);
}

bool is_our_page(const fs::path& path) {
  return report::html::is_page(opening_of(path));
}

bool is_same_file(const fs::path& path, const std::optional<fs::path>& other) {
  std::error_code ignored;
  return other && fs::equivalent(path, *other, ignored);
}

// A model's own data may well be called costs.csv, and its scenarios scenarios.csv.
std::optional<Diagnostic> obstacle_at(const fs::path& path, bool replaceable) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return write_error(path, "it is a folder");
  if (replaceable || !fs::is_regular_file(path, ignored)) return std::nullopt;
  Diagnostic error = write_error(path, "it exists, and is not a result of pfsddp");
  error.help = "give --out a folder of its own, or remove the file";
  return error;
}

}  // namespace

std::optional<Diagnostic> prepare_results(const OutFolder& folder, const Options& options) {
  if (auto error = folder.prepare()) return error;
  const std::string summary = opening_of(folder.path() / summary_name);
  const bool holds_results = summary.starts_with(report::document_opening);
  const std::optional<fs::path> policy = options.policy ? std::optional(policy_path(options)) : std::nullopt;
  const auto obstacle = [&](const fs::path& path, bool replaceable) -> std::optional<Diagnostic> {
    if (!is_same_file(path, policy) && !is_same_file(path, options.scenarios))
      return obstacle_at(path, replaceable);
    Diagnostic error = write_error(path, "it is an input of this run");
    error.help = "rename it, or give --out another folder";
    return error;
  };

  if (auto error = obstacle(folder.path() / summary_name,
                            holds_results || summary.find_first_not_of(' ') == std::string::npos))
    return error;
  if (auto error = obstacle(folder.path() / page_name, is_our_page(folder.path() / page_name))) return error;
  for (const report::Table table : report::all_tables) {
    const fs::path path = folder.path() / file_name(table);
    if (auto error = obstacle(path, opening_of(path).starts_with(report::table_opening))) return error;
  }
  if (options.command == Command::solve) {
    const fs::path path = folder.path() / policy_name;
    return obstacle_at(path, holds_results || is_same_file(path, policy) ||
                                 opening_of(path).find(formats::policy_format) != std::string::npos);
  }
  for (const std::string& name : report::scenario_file_names()) {
    if (auto error = obstacle(folder.path() / name, is_scenario_table(folder.path() / name))) return error;
  }
  return std::nullopt;
}

// The summary comes last, so whoever sees a new one finds the tables that go with it.
std::optional<Diagnostic> publish_results(OutFolder& folder, const report::Findings& findings,
                                          std::span<const report::Quantiles> quantiles,
                                          std::string_view page) {
  const std::optional<Evaluation>& evaluation = findings.result->evaluation;
  std::vector<std::string> stale;
  for (const std::string& name : report::scenario_file_names()) {
    if (!(findings.context.simulated && evaluation) && is_scenario_table(folder.path() / name))
      stale.push_back(name);
  }
  for (const report::Table table : report::all_tables) {
    const std::string name(file_name(table));
    if (!evaluation) {
      stale.push_back(name);
    } else if (auto error = folder.draft(name, csv_text(table, *findings.problem, *evaluation, quantiles))) {
      return error;
    }
  }
  if (page.empty()) {
    stale.emplace_back(page_name);
  } else if (auto error = folder.draft(page_name, page)) {
    return error;
  }
  if (auto error = folder.draft(summary_name, json_text(findings))) return error;
  return folder.publish(stale);
}

}  // namespace pfsddp::cli
