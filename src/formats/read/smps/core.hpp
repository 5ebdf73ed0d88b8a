// The core file: a linear program in MPS format, in which some columns may be integer.
#pragma once

#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "formats/read/smps/records.hpp"
#include "problem/problem.hpp"

namespace pfsddp::reader::smps {

struct Row {
  char type = 'N';  // N, E, L or G.
  Place origin{};
  double rhs = 0;
  std::optional<double> range{};

  [[nodiscard]] double lower() const;
  [[nodiscard]] double upper() const;
};

struct Column {
  Place origin{};
  std::optional<double> lower{};  // 0 if none.
  double upper = infinity;
  bool is_integer = false;
  bool has_bound = false;  // Some record of `BOUNDS` names it.
};

struct Coefficient {
  int row = 0, column = 0;
  double value = 0;
  Place origin{};
};

// The names of a section's vectors.
struct Vectors {
  std::string_view first{};  // The one that counts. Empty if the file gives none.
  std::set<std::string_view> others{};
};

struct Core {
  Sense sense = Sense::minimize;
  NameTable row_names{}, column_names{};
  std::vector<Row> rows{};
  std::vector<Column> columns{};
  std::vector<Coefficient> coefficients{};
  int objective = 0;  // One of the rows of type N. The others bind nothing.
  Vectors rhs{}, ranges{}, bounds{};
  bool spaced_names = false;  // Then the other two files keep to the fixed columns too.

  [[nodiscard]] bool is_free(int row) const { return rows[row].type == 'N' && row != objective; }
};

Core read_core(const File& file, DiagnosticLog& log);

}  // namespace pfsddp::reader::smps
