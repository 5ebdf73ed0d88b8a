// From one file's name to the format, and to the other files of its set.
#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "base/diagnostic_log.hpp"
#include "base/input_files.hpp"

namespace pfsddp::reader {

enum class Role { core, time, stoch, sof, problem, lattice, list, archive };

// By the extension, in any case and with or without `.gz`.
std::optional<Role> role_of(const std::filesystem::path& path);

// `core`, `time`, `stoch`, `problem` or `lattice`.
std::string_view role_name(Role role);

// The file of the wanted role that goes with `given`, which may be `given` itself.
std::filesystem::path companion(const InputFiles& inputs, const std::filesystem::path& given, Role wanted,
                                DiagnosticLog& log);

// By Role: the core, the time and the stoch file. One that is not known is empty.
using SmpsPaths = std::array<std::filesystem::path, 3>;

// Finds the files that `named` lacks. They go with `given`, which is one of the three, unless only another
// named file has a companion of its own name.
SmpsPaths completed(const InputFiles& inputs, SmpsPaths named, const std::filesystem::path& given,
                    DiagnosticLog& log);

}  // namespace pfsddp::reader
