// The time file: the period of each row and column of the core.
#pragma once

#include <vector>

#include "formats/read/smps/core.hpp"

namespace pfsddp::reader::smps {

struct Timeline {
  NameTable periods{};
  std::vector<int> of_row{}, of_column{};  // That of a row of type N means nothing.
  bool lacks_endata = false;               // Then a period that the stoch file names may have been cut off.
};

Timeline read_timeline(const File& file, const Core& core, DiagnosticLog& log);

}  // namespace pfsddp::reader::smps
