// A `.smps` file, as SCIP reads it: the names of the core, the time and the stoch file.
#pragma once

#include "formats/read/file_set.hpp"
#include "formats/read/smps/records.hpp"

namespace pfsddp::reader::smps {

// The names come in any order, and are relative to the list's folder. Those whose extension says nothing take
// the roles that are left, in the order core, time, stoch.
SmpsPaths read_list(const File& list);

}  // namespace pfsddp::reader::smps
