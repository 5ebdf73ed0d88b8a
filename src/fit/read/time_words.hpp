// What the names of columns, and the spellings of dates, say about time.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pfsddp::fit {

enum class Role { none, path, site, date, year, quarter, month, week, day, hour, season, index };

struct KeyWord {
  Role role = Role::none;
  int period = 0;  // The seasons of a cycle, if the name implies them.
};

// In English, Portuguese or Spanish, in any letter case.
KeyWord key_word(std::string_view name);

// Whether the name is that of one simulated path among several, such as `path1` or `scenario_7`.
bool is_numbered_path(std::string_view name);

// From 1. None unless the text is a month's name, or its first three letters or more.
std::optional<int> month_of_name(std::string_view text);

// Spells a month such as `2024-01`, `01/2024`, `Jan 2024` or `202401`, a quarter such as `2024Q1`, a day such
// as `20240131` or a spreadsheet's `45322`, or a time such as `2024-01-31T07:30:00Z` in the way of
// date_readings(), without its zone. Any other text stays as it is.
std::string as_full_date(std::string text);

}  // namespace pfsddp::fit
