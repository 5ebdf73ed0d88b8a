// The numbers that results show of each stage, and the table that each belongs in.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/types/records.hpp"
#include "engine/types/result.hpp"
#include "report/csv/cells.hpp"

namespace pfsddp::report {

enum class Table { variables, costs, duals, state_values, violations };

inline constexpr std::array all_tables{Table::variables, Table::costs, Table::duals, Table::state_values,
                                       Table::violations};

std::string_view file_name(Table table);

// One quantity of one stage, which has a value in each scenario.
struct Series {
  Table table = Table::variables;
  int stage = 0;  // Index into Problem::stages.
  EntityIndex entity{};
  int position = 0;         // In the stage's own vector of such quantities.
  bool expression = false;  // Table::variables holds `expr`s too.
  // For a dual or a state's value: this entry of StageStatistics::changes takes its place.
  std::optional<int> change{};
};

// All that the user declared, by stage. What the compiler added is left out, and with it any stage 0.
// Each dual and state value comes just after its changes, if the problem has hard constraints.
std::vector<Series> series_of(const Problem& problem);

// Empty if the model gives none. A change in violation has none.
std::string unit_of(const Problem& problem, const Series& series);

// The columns of the changes, each with a comma after it, if the table has them. Else empty.
std::string change_header(const Problem& problem, Table table);

// The cells under them, for series `k`, which is no change itself. `number_of` gives the figure of a series,
// or none.
template <class NumberOf>
void append_changes(std::string& text, std::span<const Series> all, int k, const NumberOf& number_of) {
  if (all[k].table != Table::duals && all[k].table != Table::state_values) return;
  int first = k;
  while (first > 0 && all[first - 1].change) --first;
  // Without hard constraints, there is no violation to follow.
  if (first == k) text += "0,";
  for (int series = first; series < std::max(k, first + 1); ++series) {
    if (const std::optional<double> number = number_of(series)) append_number(text, *number);
    text += ',';
  }
}

// The method may give no changes, and a scenario may stop early. Such series count as 0 in a scenario, and
// have an empty spread.
bool has_value(const Series& series, const ScenarioRecord& scenario);
double value_of(const Series& series, const ScenarioRecord& scenario);
const Spread& spread_of(const Series& series, const Evaluation& evaluation);

}  // namespace pfsddp::report
