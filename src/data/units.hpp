// The second row of a header that has a unit below each name.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "data/layout.hpp"
#include "data/top_rows.hpp"

namespace pfsddp {

// Such as `MW`, `R$/MWh`, `10^6 m³`, or any text in brackets.
bool is_unit(std::string_view text);

enum class RowRole : std::uint8_t {
  data,
  units,
  units_with_key,  // It has units where other rows have numbers, but its key could be that of a real row.
};

// Of row `row`, which follows the `header`. A row that holds a number or a date is always data.
RowRole role_of(const TopRows& rows, int row, const TopRow& header, const std::vector<int>& key_columns,
                const Expectation& expectation);

}  // namespace pfsddp
