// CSV text -> a rectangle of cells that know their place.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic_log.hpp"
#include "base/source.hpp"
#include "data/layout.hpp"

namespace pfsddp {

struct Csv {
  std::vector<Span> header{};  // Up to the last column that has a name.
  std::vector<Span> cells{};   // Row by row, each as long as the header. A span keeps a cell's quotes.
  char separator = ',';
  Notation notation{};
  Span header_line{};
};

// Skips a title, a row of units, empty rows and the spaces around cells. None if the file is malformed: what
// is wrong is then logged at `origin`, the place that asked for the file, and points into the file as well.
// If no place asked, it is logged in the file.
std::optional<Csv> read_csv(const Sources& sources, int file, const SourceSpan& origin, DiagnosticLog& log,
                            const Expectation& expectation = {});

}  // namespace pfsddp
