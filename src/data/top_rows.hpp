// The first rows of a file, with a rough kind for each cell. They show where the table starts.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "data/rows.hpp"

namespace pfsddp {

enum class CellKind : std::uint8_t {
  empty,
  dash,     // `-`, `--` or the like.
  missing,  // `NA` or the like.
  value,    // A number or a date in any spelling, or a spreadsheet error.
  word,
};

struct TopRow {
  Row row{};
  std::size_t end = 0;     // The byte after it.
  bool after_gap = false;  // An empty row lies between it and the row before.
  bool starts_quoted = false;
  std::vector<std::string> texts{};  // Of the cells up to the last that is not empty.
  std::vector<CellKind> kinds{};     // Likewise.

  [[nodiscard]] int length() const { return static_cast<int>(row.cells.size()); }
  // Any column may be asked for. Those outside the row are empty.
  [[nodiscard]] CellKind kind(int column) const;
  [[nodiscard]] const std::string& text(int column) const;
  [[nodiscard]] int filled() const;
  [[nodiscard]] bool has(CellKind wanted) const;
};

using TopRows = std::vector<TopRow>;

// All that may be a header, and a few below those.
TopRows top_rows(RowScanner scanner);

// Whether the column holds more values than words in the few rows from `first` on.
bool holds_values(const TopRows& rows, int first, int column);

}  // namespace pfsddp
