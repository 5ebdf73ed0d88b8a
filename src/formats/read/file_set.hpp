// From one file's name to the format, and to the other files of its set.
#pragma once

#include <filesystem>
#include <optional>

#include "base/diagnostic_log.hpp"
#include "base/input_files.hpp"

namespace pfsddp::reader {

enum class Role { core, time, stoch, sof, problem, lattice, archive };

// By the extension, in any case and with or without `.gz`.
std::optional<Role> role_of(const std::filesystem::path& path);

// The file of the wanted role that goes with `given`, which may be `given` itself.
std::filesystem::path companion(const InputFiles& inputs, const std::filesystem::path& given, Role wanted,
                                DiagnosticLog& log);

}  // namespace pfsddp::reader
