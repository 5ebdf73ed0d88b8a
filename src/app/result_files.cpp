#include "app/result_files.hpp"

#include <fstream>

#include "app/policy_store.hpp"
#include "app/write_file.hpp"
#include "formats/policy_json.hpp"
#include "report/compare/figure.hpp"
#include "report/compare/tables_csv.hpp"
#include "report/csv/scenario_tables.hpp"
#include "report/csv/stage_tables.hpp"
#include "report/html/page.hpp"

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

constexpr const char* summary_name = "summary.json";
constexpr const char* page_name = "report.html";

struct ComparisonFile {
  const char* name;
  std::string_view opening;  // By which an earlier run's file is known.
  std::string (*text)(const Problem&, const Comparison&);
};

constexpr ComparisonFile comparison_files[] = {
    {"comparison.csv", report::comparison_table_opening, report::methods_csv},
    {"comparison_violations.csv", report::comparison_table_opening, report::violations_csv},
    {"comparison_prices.csv", report::comparison_table_opening, report::price_errors_csv},
    {"comparison.svg", report::figure_opening, report::comparison_svg},
};

// A result is known by its first bytes, since a model's own data may well be called costs.csv.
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

}  // namespace

void prepare_results(const OutFolder& folder, ResultKind kind, const Model& model,
                     const std::optional<fs::path>& policy_read) {
  folder.prepare();
  const auto path_of = [&](std::string_view name) { return folder.path() / name; };
  const auto opening = [&](std::string_view name) { return opening_of(path_of(name)); };
  const std::vector<fs::path> model_inputs = inputs_of(model);
  std::vector<fs::path> inputs = model_inputs;
  if (policy_read) inputs.push_back(*policy_read);
  const auto check = [&](std::string_view name, bool ours) { check_output(path_of(name), inputs, ours); };

  // An empty summary is what a shell leaves when it sends the document to that very file.
  const std::string summary = opening(summary_name);
  const bool holds_results = summary.starts_with(report::document_opening);
  check(summary_name, holds_results || summary.find_first_not_of(' ') == std::string::npos);
  check(page_name, report::html::is_page(opening(page_name)));
  for (const report::Table table : report::all_tables)
    check(file_name(table), opening(file_name(table)).starts_with(report::table_opening));

  if (kind == ResultKind::solve) {
    // A resumed policy is the one input that is meant to be replaced.
    std::error_code ignored;
    const bool resumed = policy_read && fs::equivalent(path_of(policy_name), *policy_read, ignored);
    check_output(
        path_of(policy_name), model_inputs,
        holds_results || resumed || opening(policy_name).find(formats::policy_format) != std::string::npos);
    return;
  }
  for (const std::string& name : report::scenario_file_names()) check(name, is_scenario_table(path_of(name)));
  if (kind == ResultKind::comparison) {
    for (const ComparisonFile& file : comparison_files)
      check(file.name, opening(file.name).starts_with(file.opening));
  }
}

// The summary comes last, so whoever sees a new one finds the tables that go with it.
void publish_results(OutFolder& folder, const report::Findings& findings,
                     std::span<const report::Quantiles> quantiles, std::string_view page) {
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
    } else {
      folder.draft(name, csv_text(table, *findings.problem, *evaluation, quantiles));
    }
  }
  folder.draft(page_name, page);
  folder.draft(summary_name, json_text(findings));
  folder.publish(stale);
}

void publish_comparison(OutFolder& folder, const report::Findings& findings) {
  std::vector<std::string> stale;
  for (const ComparisonFile& file : comparison_files) {
    if (findings.comparison) {
      folder.draft(file.name, file.text(*findings.problem, *findings.comparison));
    } else {
      stale.emplace_back(file.name);
    }
  }
  folder.draft(summary_name, json_text(findings));
  folder.publish(stale);
}

}  // namespace pfsddp::app
