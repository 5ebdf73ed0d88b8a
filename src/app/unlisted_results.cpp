#include "app/unlisted_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>

#include "app/result_files.hpp"
#include "base/file_bytes.hpp"
#include "report/csv/cells.hpp"
#include "report/document.hpp"

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

using Summary = nlohmann::ordered_json;

constexpr std::size_t largest_document = std::size_t{1} << 30;  // Bytes.

// The layouts below are those of the release, and stay as they are when the writers change. Columns that were
// added since then come at the end of a line, unless `is_optional_column` names them.
constexpr std::string_view summary_opening = "{\n  \"format\": 1,\n  \"status\": ";
constexpr std::array summary_keys{
    "format", "status", "reason",    "method",      "iterations", "seconds",  "exact",
    "gap",    "cost",   "scenarios", "violation",   "violations", "conflict", "broken",
    "source", "policy", "model",     "explanation", "comparison", "history",  "diagnostics"};
constexpr std::string_view page_opening =
    "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"generator\" content=\"pfsddp ";
constexpr std::string_view page_ending = "\n</script>\n</body>\n</html>\n";
constexpr std::string_view svg_opening =
    R"(<svg class="pfsddp-comparison" xmlns="http://www.w3.org/2000/svg" )";

enum class TableFamily { by_stage, by_scenario, comparison };

struct TableLayout {
  std::string_view file;
  TableFamily family;
  // {0} stands for the columns of a name and its indices, and {1} for those of the quantiles, if any.
  std::string_view header;
  std::string_view added{};
};

constexpr TableLayout table_layouts[] = {
    {"variables.csv", TableFamily::by_stage, "stage,{0}mean,min,max,{1}kind"},
    {"costs.csv", TableFamily::by_stage, "stage,{0}mean,min,max,{1}discount"},
    {"duals.csv", TableFamily::by_stage, "stage,{0}mean,min,max,{1}kind"},
    {"state_values.csv", TableFamily::by_stage, "stage,{0}mean,min,max,{1}kind"},
    {"violations.csv", TableFamily::by_stage, "stage,{0}mean,min,max,{1}probability,weight",
     ",found_by,search_max"},
    {"scenarios.csv", TableFamily::by_scenario, "scenario,probability,cost,violation,broken"},
    {"scenario_draws.csv", TableFamily::by_scenario, "scenario,stage,{0}value"},
    {"scenario_variables.csv", TableFamily::by_scenario, "scenario,stage,{0}value"},
    {"scenario_costs.csv", TableFamily::by_scenario, "scenario,stage,{0}value"},
    {"scenario_duals.csv", TableFamily::by_scenario, "scenario,stage,{0}value"},
    {"scenario_state_values.csv", TableFamily::by_scenario, "scenario,stage,{0}value"},
    {"scenario_violations.csv", TableFamily::by_scenario, "scenario,stage,{0}value,broken"},
    {"comparison.csv", TableFamily::comparison,
     "method,penalty,grade,reason,iterations,seconds,scenarios,broken_scenarios,cost,cost_half_width,"
     "worst_violation,expected_violation,violation_half_width,violated,price_error,extra_cost,"
     "extra_cost_half_width,extra_violation,extra_violation_half_width"},
    {"comparison_violations.csv", TableFamily::comparison,
     "method,penalty,grade,{0}stages,total,weighted,largest", ",found_by"},
    {"comparison_prices.csv", TableFamily::comparison, "method,penalty,grade,name,price_error"},
};

// Empty unless it is a regular file that begins so.
std::string text_opening_with(const fs::path& file, std::string_view opening) {
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) return "";
  std::string text = read_bytes(file, largest_document).bytes.value_or("");
  return text.starts_with(opening) ? std::move(text) : "";
}

bool is_page(const fs::path& file) {
  return text_opening_with(file, page_opening).ends_with(page_ending);
}

// It has all the keys of the release, none that pfsddp does not know, and pfsddp's own spacing.
std::optional<Summary> read_summary(const fs::path& file) {
  const std::string text = text_opening_with(file, summary_opening);
  Summary summary = Summary::parse(text, nullptr, false);
  if (!summary.is_object() || summary.dump(2, ' ', true) + '\n' != text) return std::nullopt;
  const Summary known = Summary::parse(report::json_text({}));
  for (const auto& member : summary.items()) {
    if (!known.contains(member.key())) return std::nullopt;
  }
  if (!std::ranges::all_of(summary_keys, [&](const char* key) { return summary.contains(key); }))
    return std::nullopt;
  return summary;
}

// The next line's cells, with their quotes. False at the end, and for a line without its line end.
bool read_cells(std::istream& text, std::vector<std::string>& cells) {
  cells.assign(1, "");
  bool quoted = false;
  for (std::string line; std::getline(text, line); cells.back() += '\n') {
    for (const char byte : line) {
      if (byte == '"') quoted = !quoted;
      if (byte == ',' && !quoted) {
        cells.emplace_back();
      } else {
        cells.back() += byte;
      }
    }
    if (!quoted) return text.good();
  }
  return false;
}

double number_in(const std::string& cell) {
  double value = 0;
  std::from_chars(cell.data(), cell.data() + cell.size(), value);
  return value;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

// The changes, and what only a model with several tiers has.
bool is_optional_column(std::string_view column) {
  const bool is_of_a_later_tier =
      column.starts_with("violation_") && column.back() >= '0' && column.back() <= '9';
  return is_of_a_later_tier || is_among(column, {"violation_change", "cost_change", "priority"});
}

bool fits_column(const TableLayout& layout, const std::string& column, const std::string& cell) {
  if (column.starts_with("index_") || is_among(column, {"name", "scenario", "grade", "reason"})) return true;
  if (column == "value" && layout.file == "scenario_draws.csv") return true;
  if (column == "kind") return is_among(cell, {"state", "var", "expr", "constraint", "hard"});
  if (column == "method") return is_among(cell, {"pf", "paper", "penalty", "extensive"});
  if (column == "found_by") return is_among(cell, {"evaluation", "search"});
  if (column == "broken") return is_among(cell, {"0", "1"});
  if (cell.empty())
    return is_optional_column(column) || column == "weight" || column == "search_max" ||
           layout.family == TableFamily::comparison;
  return report::csv_number(number_in(cell)) == cell;
}

bool fits_header(const TableLayout& layout, const std::vector<std::string>& columns) {
  std::string header;
  for (const std::string& column : columns) {
    if (!is_optional_column(column)) header += (header.empty() ? "" : ",") + column;
  }
  if (header.ends_with(layout.added)) header.resize(header.size() - layout.added.size());
  const auto indices =
      std::ranges::count_if(columns, [](const std::string& column) { return column.starts_with("index_"); });
  const std::string names = report::name_header(std::max(static_cast<int>(indices), 1));
  return header == fmt::format(fmt::runtime(layout.header), names, "") ||
         header == fmt::format(fmt::runtime(layout.header), names, "p05,p25,p50,p75,p95,");
}

// What a summary can be held against.
struct TableTotals {
  int lines = 0;
  double last_stage = 0;
  double sum = 0;                   // Of the means, each times its discount if it has one.
  double scale = 0;                 // The same of their sizes.
  std::map<double, int> variables;  // By stage. The summary does not count those of a stage 0.
};

// None unless the table has that layout.
std::optional<TableTotals> read_table(const fs::path& file, const TableLayout& layout) {
  std::ifstream text(file, std::ios::binary);
  std::vector<std::string> columns;
  if (!read_cells(text, columns) || !fits_header(layout, columns)) return std::nullopt;
  TableTotals totals;
  for (std::vector<std::string> cells; text.peek() != EOF; ++totals.lines) {
    if (!read_cells(text, cells) || cells.size() != columns.size()) return std::nullopt;
    for (int k = 0; k < count(cells); ++k) {
      if (!fits_column(layout, columns[k], cells[k])) return std::nullopt;
    }
    const auto number = [&](std::string_view column, double otherwise = 0) {
      const auto found = std::ranges::find(columns, column);
      return found == columns.end() ? otherwise : number_in(cells[found - columns.begin()]);
    };
    const double stage = number("stage");
    const bool sorted = layout.family == TableFamily::by_stage && layout.file != "violations.csv";
    if (sorted && stage < totals.last_stage) return std::nullopt;
    totals.last_stage = std::max(totals.last_stage, stage);
    if (layout.family != TableFamily::by_stage) continue;

    const double mean = number("mean");
    const double least = number("min");
    const double most = number("max");
    if (least > most) return std::nullopt;
    const double rounding = 1e-6 * (1 + std::abs(least) + std::abs(most));
    if (cells.back() == "var" || cells.back() == "state") {
      if (mean < least - rounding || mean > most + rounding) return std::nullopt;
    }
    if (cells.back() == "var" && stage > 0) ++totals.variables[stage];
    totals.sum += mean * number("discount", 1);
    totals.scale += std::abs(mean * number("discount", 1));
  }
  return totals;
}

// Of the summary of a solve or a simulation.
bool accounts_for(const Summary& summary, const TableLayout& layout, const TableTotals& totals) try {
  if (summary.at("scenarios").is_null()) return false;  // Without an evaluation there are no tables.
  if (layout.family == TableFamily::by_scenario && summary.at("source").is_null()) return false;
  if (totals.last_stage > summary.at("model").at("stages").get<double>()) return false;
  const auto has_sum = [&](double sum) { return std::abs(sum - totals.sum) <= 1e-9 * totals.scale; };
  if (layout.file == "scenarios.csv") return summary.at("scenarios") == totals.lines;
  if (layout.file == "variables.csv") {
    int most = 0;
    for (const auto& [stage, variables] : totals.variables) most = std::max(most, variables);
    return summary.at("model").at("variables") == most;
  }
  double sum = 0;
  if (layout.file == "costs.csv") {
    // With control variates, the summary's parts are not the sums of these plain means.
    if (summary.contains("estimate") && !summary.at("estimate").is_null()) return true;
    for (const Summary& part : summary.at("cost").at("parts")) sum += part.at("value").get<double>();
    return has_sum(sum);
  }
  if (layout.file == "violations.csv") {
    int lines = 0;
    for (const Summary* list : {&summary.at("violations"), &summary.at("broken").at("constraints")}) {
      for (const Summary& violation : *list) {
        lines += static_cast<int>(violation.at("stages").size());
        sum += violation.at("total").get<double>();
      }
    }
    return lines == totals.lines && has_sum(sum);
  }
  return true;
} catch (const Summary::exception&) {
  return false;
}

bool is_unlisted_table(const fs::path& file, const TableLayout& layout) {
  const fs::path folder = file.parent_path();
  const std::optional<Summary> summary = read_summary(folder / summary_name);
  // A shell empties the summary when it sends this run's document to that very file.
  if (!summary && !is_empty_file(folder / summary_name)) return false;
  const std::optional<TableTotals> totals = read_table(file, layout);
  if (!totals) return false;
  // A comparison and a solve leave each other's tables, and the summary is of whichever came last. The page
  // then stands in for it.
  if (layout.family == TableFamily::comparison) return true;
  if (!summary || !summary->at("comparison").is_null()) return is_page(folder / page_name);
  return accounts_for(*summary, layout, *totals);
}

}  // namespace

bool is_unlisted_result(const fs::path& file) {
  const std::string name = file.filename().string();
  if (name == summary_name) return read_summary(file).has_value();
  if (name == page_name) return is_page(file);
  if (name == "comparison.svg") return text_opening_with(file, svg_opening).ends_with("\n</svg>\n");
  const auto* layout = std::ranges::find(table_layouts, name, &TableLayout::file);
  std::error_code ignored;
  return layout != std::end(table_layouts) && fs::is_regular_file(file, ignored) &&
         is_unlisted_table(file, *layout);
}

}  // namespace pfsddp::app
