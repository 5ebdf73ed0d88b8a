// Dates as people spell them -> the one spelling that sorts and means the same everywhere, 2024-01-31.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "data/label.hpp"

namespace pfsddp {

// What a text means if the day comes before the month, and if it comes after. A time of day is kept.
struct DateReadings {
  std::optional<std::string> day_first{};
  std::optional<std::string> month_first{};
};

// The year has four digits. The month is a number, or a name in English or Portuguese.
DateReadings date_readings(std::string_view text);

// Whether the text is a date, and not in the standard spelling.
bool is_local_date(std::string_view text);

// Whether comparing two texts by code point could put dates in the wrong order.
bool are_unsortable_dates(std::string_view a, std::string_view b);

// Whether two of the labels may be one day in different spellings.
bool spells_a_day_twice(const LabelPool& labels);

// The date, time or both that a workbook stores as days since 1900, or since 1904. None if there is none.
std::optional<std::string> date_of_serial(double days, bool since_1904);

}  // namespace pfsddp
