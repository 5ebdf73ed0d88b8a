// A file in an exchange format -> problem.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "base/input_files.hpp"
#include "problem/compilation.hpp"

namespace pfsddp {

struct ImportOptions {
  std::vector<std::string> hard{};  // Each PATTERN or PATTERN=WEIGHT. The last that matches a row counts.
  // Read the validation scenarios of a StochOptFormat file too. The problem then also gets the outcomes that
  // only they take. Stages, states, distributions and nodes are the same as without.
  bool validation = false;
  std::optional<Sampling> sampling{};
  // Of an SMPS problem, in place of those that are found by name. The path that is imported is then the stoch
  // file, unless its extension says otherwise.
  std::optional<std::filesystem::path> core{}, time{};
};

using Import = Compilation;

// By its name alone. An archive counts, so that import_problem() can say what to do with it.
bool is_exchange_file(const std::filesystem::path& path);

// Any one file of a set names it. The others are looked for in the same folder.
Import import_problem(InputFiles& files, const std::filesystem::path& path,
                      const ImportOptions& options = {});

// The bytes of one file, gzipped or not, and what diagnostics call it.
struct NamedStream {
  std::string name;
  std::istream& bytes;
};

Import import_sof(const NamedStream& file, const ImportOptions& options = {});
Import import_smps(const NamedStream& core, const NamedStream& time, const NamedStream& stoch,
                   const ImportOptions& options = {});
Import import_msp(const NamedStream& problem, const NamedStream& lattice, const ImportOptions& options = {});

}  // namespace pfsddp
