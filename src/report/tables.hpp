// An evaluation as tidy CSV: one line per stage and name.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "engine/result.hpp"
#include "problem/problem.hpp"

namespace pfsddp::report {

enum class Table { variables, costs, duals, violations };

inline constexpr std::array all_tables{Table::variables, Table::costs, Table::duals, Table::violations};

// How every table starts, whatever the model.
inline constexpr std::string_view table_opening = "stage,name,index_1,";

std::string_view file_name(Table table);

std::string csv_text(Table table, const Problem& problem, const Evaluation& evaluation);

// A label as a cell: quoted as RFC 4180 asks, and never a formula to a spreadsheet.
std::string csv_cell(std::string_view label);

}  // namespace pfsddp::report
