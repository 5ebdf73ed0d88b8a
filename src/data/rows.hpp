// Separated text -> rows of cells that know their place.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/source.hpp"

namespace pfsddp {

struct Row {
  std::vector<Span> cells{};     // A span keeps a cell's quotes, but not the spaces around it.
  std::optional<Span> broken{};  // A cell whose quotes do not enclose it. The row ends there.
  int used = 0;                  // Cells up to the last that is not empty.

  [[nodiscard]] Span span() const { return {cells.front().file, cells.front().begin, cells.back().end}; }
};

// Goes through a file's rows from the byte `at`, and skips those that hold nothing.
struct RowScanner {
  const Sources& sources;
  int file = 0;
  char separator = ',';
  std::size_t at = 0;

  // False at the end. A row with more than limits::table_columns cells is cut just past that.
  bool next(Row& row);
};

// Without its quotes, the spaces just inside them, and an apostrophe that guards it from being a formula.
std::string cell_text(const Sources& sources, Span cell);

}  // namespace pfsddp
