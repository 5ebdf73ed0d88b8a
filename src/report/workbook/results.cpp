#include "report/workbook/results.hpp"

#include <fmt/format.h>

#include <map>
#include <sstream>

#include "report/csv/series.hpp"
#include "report/labels.hpp"
#include "report/names.hpp"
#include "report/summary.hpp"
#include "report/workbook/xlsx.hpp"

namespace pfsddp::report {
namespace {

enum class Topic { states, variables, violations, costs, state_values, prices };

constexpr std::array topic_names{"States", "Variables", "Violations", "Costs", "Values of states", "Prices"};

// None for a series that the workbook leaves to the CSV tables. Of the marginal figures it takes the change
// in cost, with the violation following, where the method gives that.
std::optional<Topic> topic_of(const Problem& problem, const Evaluation& evaluation, const Series& series) {
  if (series.table == Table::duals || series.table == Table::state_values) {
    const bool has_changes = !evaluation.stages[series.stage].changes.empty();
    if (series.change != (has_changes ? std::optional(tier_count(problem)) : std::nullopt))
      return std::nullopt;
    return series.table == Table::duals ? Topic::prices : Topic::state_values;
  }
  if (series.table == Table::costs) return Topic::costs;
  if (series.table == Table::violations) return Topic::violations;
  return symbol_of(problem, series.entity).kind == SymbolKind::state ? Topic::states : Topic::variables;
}

struct Member {
  std::string title{};
  std::vector<std::pair<int, double>> means{};  // By stage, where it exists.
  bool is_zero = true;
};

// Too many members go on in further sheets.
void add_sheets(const Problem& problem, const std::string& name, const std::vector<const Member*>& members,
                std::vector<Worksheet>& sheets) {
  const int keys = has_stage_labels(problem) ? 2 : 1;
  const int first_stage = problem.stages.front().number == 0 ? 1 : 0;
  const int width = most_workbook_columns - keys;
  for (int first = 0; first < count(members); first += width) {
    const int columns = keys + std::min(width, count(members) - first);
    Worksheet& sheet =
        sheets.emplace_back(first == 0 ? name : fmt::format("{}, {}", name, 1 + first / width));
    sheet.key_columns = keys;
    sheet.rows.assign(1 + problem.stages.size() - first_stage, std::vector<WorkbookCell>(columns));
    sheet.rows[0][0] = "stage";
    if (keys > 1) sheet.rows[0][1] = "label";
    for (int t = first_stage; t < count(problem.stages); ++t) {
      sheet.rows[1 + t - first_stage][0] = 1.0 * problem.stages[t].number;
      if (keys > 1) sheet.rows[1 + t - first_stage][1] = problem.stages[t].label;
    }
    for (int column = keys; column < columns; ++column) {
      const Member& member = *members[first + column - keys];
      sheet.rows[0][column] = member.title;
      for (const auto& [t, mean] : member.means) sheet.rows[1 + t - first_stage][column] = mean;
    }
  }
}

Worksheet summary_sheet(const Findings& findings) {
  const Problem& problem = *findings.problem;
  Context context = findings.context;
  context.saved.clear();  // The file may be copied away from its folder.
  std::istringstream text(
      summary_text(problem, *findings.result, context) +
      fmt::format("\nEach other sheet has the means over the scenarios, by stage. Costs are not discounted.\n"
                  "The value of a state is what one more unit at the start of the stage would {}.\n"
                  "A price is the change in {} for one more unit of the right-hand side.\n",
                  gain_word(problem), objective_word(problem)));
  Worksheet sheet{"Summary"};
  for (std::string line; std::getline(text, line);) sheet.rows.push_back({line});
  return sheet;
}

}  // namespace

std::string results_workbook(const Findings& findings) {
  const Problem& problem = *findings.problem;
  const Evaluation& evaluation = findings.result->evaluation.value();
  std::map<Topic, std::map<EntityIndex, Member>> topics;
  for (const Series& series : series_of(problem)) {
    const Spread& spread = spread_of(series, evaluation);
    const std::optional<Topic> topic =
        spread.min <= spread.max ? topic_of(problem, evaluation, series) : std::nullopt;
    if (!topic) continue;
    Member& member = topics[*topic][series.entity];
    if (member.title.empty()) {
      const std::string unit = unit_of(problem, series);
      member.title = name_of(problem, series.entity) + (unit.empty() ? "" : " (" + unit + ')');
    }
    member.means.emplace_back(series.stage,
                              topic == Topic::state_values ? worth_of(problem, spread.mean) : spread.mean);
    member.is_zero = member.is_zero && spread.mean == 0;
  }
  std::vector<Worksheet> sheets{summary_sheet(findings)};
  for (const auto& [topic, members] : topics) {
    std::vector<const Member*> shown;
    for (const auto& [entity, member] : members) {
      if (topic != Topic::violations || !member.is_zero) shown.push_back(&member);
    }
    add_sheets(problem, topic_names.at(static_cast<int>(topic)), shown, sheets);
  }
  return xlsx_bytes(sheets);
}

}  // namespace pfsddp::report
