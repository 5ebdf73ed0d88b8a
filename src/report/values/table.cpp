#include "report/values/table.hpp"

#include <fmt/format.h>

#include <set>

#include "base/text.hpp"
#include "problem/fingerprint.hpp"
#include "report/csv/cells.hpp"
#include "report/labels.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

// A slope is a difference over a small step, so it has fewer good digits than the other figures.
std::optional<double> rounded_slope(std::optional<double> slope) {
  return slope ? read_number(fmt::format("{:.7g}", *slope)) : std::nullopt;
}

std::string_view refinement_text(ValueTable::Refinement refinement) {
  switch (refinement) {
    case ValueTable::Refinement::settled:
      return "more were made at these levels, until none was new";
    case ValueTable::Refinement::partial:
      return "more were made at these levels, but they were still improving";
    case ValueTable::Refinement::none:
      break;
  }
  return "those of training, which are loose at levels that the policy does not reach";
}

}  // namespace

std::optional<double> marginal_value(const Problem& problem, const StateValue& row) {
  return row.change.cost ? rounded_slope(worth_of(problem, *row.change.cost)) : std::nullopt;
}

std::string values_csv(const Problem& problem, const ValueTable& table) {
  const int indices = index_columns(problem);
  const DisplayColumns display(problem);
  const auto nodes = node_names(problem);
  std::string text = "stage,node," + name_header(indices) + "level,marginal_value,future_cost";
  for (int tier = 0; tier < tier_count(problem); ++tier) {
    for (const char* name : {"future_violation", "violation_change", "worst_violation"})
      text += ',' + tier_column(name, tier);
  }
  text += ",feasible" + display.header() + '\n';
  const auto add = [&](std::optional<double> number) {
    text += ',';
    if (number) append_number(text, *number);
  };
  for (const StateValue& row : table.rows) {
    const Stage& stage = problem.stages[row.stage];
    text += fmt::format("{},{},{}{}", stage.number, csv_cell(nodes[row.stage][row.node]),
                        name_cells(problem, row.state, indices), csv_number(row.level));
    add(marginal_value(problem, row));
    add(row.outlook.cost);
    for (int tier = 0; tier < tier_count(problem); ++tier) {
      add(row.outlook.tiers[tier].expected);
      add(rounded_slope(row.change.tiers[tier].expected));
      add(row.outlook.tiers[tier].worst);
    }
    text += (row.outlook.feasible ? ",1" : ",0") + display.cells(stage, symbol_of(problem, row.state).unit) +
            '\n';
  }
  return text;
}

std::string values_text(const Problem& problem, const ValueTable& table, const Context& context, bool color) {
  std::set<EntityIndex> states;
  std::set<int> stages;
  for (const StateValue& row : table.rows) {
    states.insert(row.state);
    stages.insert(row.stage);
  }
  std::vector<std::vector<std::string>> rows{
      {"sign", fmt::format("a marginal value is what one more unit at the start of the stage would {}",
                           gain_word(problem))}};
  if (problem.stages.back().incoming > 1)
    rows.push_back({"others", fmt::format("at their means over {}, unless given",
                                          counted(table.scenarios, "scenario"))});
  rows.push_back({"cuts", std::string(refinement_text(table.refinement))});
  if (has_integers(problem))
    rows.push_back({"integers",
                    "a whole state moves by a whole step; the cuts are exact only if all states are binary"});
  if (context.reuse) rows.push_back({"reused", reuse_text(problem, *context.reuse)});
  return section(
      "Values",
      fmt::format("{} in {}, {}.\n{}", counted(count(states), "state"), counted(count(stages), "stage"),
                  counted(count(table.rows), "line"), aligned(rows, 2)),
      color);
}

}  // namespace pfsddp::report
