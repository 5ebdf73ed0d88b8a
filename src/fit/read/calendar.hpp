// The times of a history's rows, as steps of one even grid.
#pragma once

#include <cstdint>

#include "fit/read/columns.hpp"

namespace pfsddp::fit {

struct Calendar {
  // By row. The season is the step modulo the period. None for a row that no season holds, such as one of
  // 29 February. Where the columns are seasons, this is the step of the first season.
  std::vector<std::optional<std::int64_t>> steps{};
  std::vector<std::string> cycle_names{};  // By row: its year or its day. Empty if the file gives none.
  std::optional<int> period{};             // None if neither the file nor the request gives one.
};

// `series` numbers the path and site of each row, for files in which time goes by the order of the rows.
// Throws Refusal.
Calendar read_calendar(const Grid& grid, const Columns& columns, const std::vector<int>& series,
                       const Request& request);

}  // namespace pfsddp::fit
