// The numbers that results show of each stage, and the table that each belongs in.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "engine/types/records.hpp"
#include "problem/problem.hpp"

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
};

// All that the user declared, by stage. What the compiler added is left out, and with it any stage 0.
std::vector<Series> series_of(const Problem& problem);

double value_of(const Series& series, const ScenarioRecord& scenario);
const Spread& spread_of(const Series& series, const Evaluation& evaluation);

}  // namespace pfsddp::report
