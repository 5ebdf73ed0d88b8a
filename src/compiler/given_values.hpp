// A file of names and values, such as this week's storages.
#pragma once

#include <filesystem>

#include "base/input_files.hpp"
#include "problem/given_value.hpp"

namespace pfsddp {

// The file is CSV or a workbook. It has the columns `name` and `value`, with any indices in the name or in
// `index_1` and so on; or the names as its header, and one row. Mistakes are logged.
std::vector<GivenValue> read_given_values(InputFiles& files, const std::filesystem::path& path,
                                          DiagnosticLog& log);

}  // namespace pfsddp
