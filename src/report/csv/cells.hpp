// The cells that all CSV tables share.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "problem/problem.hpp"

namespace pfsddp::report {

// A label as a cell: quoted as RFC 4180 asks, and never a formula to a spreadsheet.
std::string csv_cell(std::string_view label);

// Appends the shortest text that reads back as the same number.
void append_number(std::string& text, double value);
std::string csv_number(double value);

// The column of a figure that each tier has: its plain name for the first, and then `name_2` and so on.
std::string tier_column(std::string_view name, int tier);

// The last columns of a table by stage and name: `label` if the model labels its stages, and `unit` if it has
// units. Each has a comma before it.
class DisplayColumns {
 public:
  explicit DisplayColumns(const Problem& problem);

  [[nodiscard]] std::string header() const;
  [[nodiscard]] std::string cells(const Stage& stage, const std::string& unit) const;

 private:
  bool labels_;
  bool units_;
};

// The most indices that any of the user's names has, and at least 1.
int index_columns(const Problem& problem);

// `name,index_1,...,`, and the cells under it. Each ends in a comma.
std::string name_header(int columns);
std::string name_cells(std::string_view name, std::span<const std::string> indices, int columns);
std::string name_cells(const Problem& problem, EntityIndex entity, int columns);

}  // namespace pfsddp::report
