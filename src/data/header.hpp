// Tells a table's header from the titles above it and the data below it.
#pragma once

#include <compare>

#include "data/layout.hpp"
#include "data/top_rows.hpp"

namespace pfsddp {

// How well a separator has served. More is better.
struct HeaderMerit {
  int keys = 0;     // Key names in the header.
  int columns = 0;  // Other names that the reader looks for.
  int alike = 0;    // Rows of the header's length, if it lacks a key name.
  int names = 0;
  bool is_plain = true;  // The rows are not one cell longer for what may be a decimal comma.

  auto operator<=>(const HeaderMerit&) const = default;
};

struct FoundHeader {
  Layout layout{};  // Without its notation.
  HeaderMerit merit{};
};

// `rows` must not be empty.
FoundHeader find_header(const TopRows& rows, char separator, const Expectation& expectation);

}  // namespace pfsddp
