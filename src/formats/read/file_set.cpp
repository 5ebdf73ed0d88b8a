#include "formats/read/file_set.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "base/index.hpp"
#include "base/text.hpp"
#include "formats/read/input/letters.hpp"
#include "formats/read/input/refusal.hpp"

namespace pfsddp::reader {
namespace {

namespace fs = std::filesystem;

struct Extension {
  std::string_view text;
  Role role;
};

// Of two files that differ only in this, the one listed first is taken.
constexpr std::array<Extension, 16> extensions{{{".COR", Role::core},
                                                {".CORE", Role::core},
                                                {".MPS", Role::core},
                                                {".TIM", Role::time},
                                                {".TIME", Role::time},
                                                {".STO", Role::stoch},
                                                {".STOCH", Role::stoch},
                                                {".STOC", Role::stoch},
                                                {".PROBLEM.JSON", Role::problem},
                                                {".LATTICE.JSON", Role::lattice},
                                                {".JSON", Role::sof},
                                                {".SOF", Role::sof},
                                                {".SMPS", Role::list},
                                                {".TAR", Role::archive},
                                                {".TGZ", Role::archive},
                                                {".ZIP", Role::archive}}};

constexpr std::array<std::string_view, 6> role_names{"core", "time", "stoch", "", "problem", "lattice"};

struct File {
  fs::path path{};
  std::string stem{};  // In capitals.
  Role role = Role::core;
  int rank = 0;
};

// One of several stoch files may also have its own name last, as in `farm.sto.100`.
std::optional<File> classify(const fs::path& path) {
  std::string name = upper_case(path.filename().string());
  const bool gzipped = name.ends_with(".GZ");
  if (gzipped) name.resize(name.size() - 3);
  for (int k = 0; k < count(extensions); ++k) {
    const auto [text, role] = extensions[k];
    if (name.ends_with(text))
      return File{path, name.substr(0, name.size() - text.size()), role, 2 * k + (gzipped ? 1 : 0)};
  }
  const std::size_t middle = name.rfind(".STO.");
  if (middle == std::string::npos || name.ends_with(".SDDP")) return std::nullopt;
  return File{path, name.erase(middle, 4), Role::stoch};
}

std::vector<File> files_beside(const InputFiles& inputs, const fs::path& path) {
  std::vector<File> files;
  for (const fs::path& name : inputs.names_in(path.parent_path())) {
    if (auto file = classify(path.parent_path() / name)) files.push_back(std::move(*file));
  }
  return files;
}

// The files of that role with the same stem. Failing that, a core or time file may serve several stoch files
// whose stems continue its own, or all those of its folder.
std::vector<File> candidates(const InputFiles& inputs, const File& given, Role wanted) {
  const std::vector<File> files = files_beside(inputs, given.path);
  const auto select = [&](Role role, const auto& fits) {
    std::vector<File> found;
    std::ranges::copy_if(files, std::back_inserter(found),
                         [&](const File& file) { return file.role == role && fits(file.stem); });
    return found;
  };
  const auto with_stem = [&](Role role, const std::string& stem) {
    return select(role, [&](const std::string& other) { return other == stem; });
  };
  std::vector<File> found = with_stem(wanted, given.stem);
  if (!found.empty() || wanted == Role::problem || wanted == Role::lattice) return found;
  for (std::string stem = given.stem; wanted != Role::stoch && stem.size() > 1;) {
    stem.pop_back();
    if (found = with_stem(wanted, stem); !found.empty()) return found;
  }
  return select(wanted, [&](const std::string& stem) {
    return (given.role == Role::stoch || stem.starts_with(given.stem)) && with_stem(given.role, stem).empty();
  });
}

std::string usual_name(const std::string& stem, Role role) {
  return stem + lower_case(std::ranges::find(extensions, role, &Extension::role)->text);
}

}  // namespace

std::optional<Role> role_of(const fs::path& path) {
  const std::optional<File> file = classify(path);
  return file ? std::optional(file->role) : std::nullopt;
}

std::string_view role_name(Role role) {
  return role_names[static_cast<std::size_t>(role)];
}

fs::path companion(const InputFiles& inputs, const fs::path& given, Role wanted, DiagnosticLog& log) {
  const File file = classify(given).value();
  if (file.role == wanted) return given;
  const std::string path = given.string();
  const std::string stem = given.filename().string().substr(0, file.stem.size());
  const std::string_view role = role_name(wanted);
  const std::string by_option =
      wanted == Role::core || wanted == Role::time ? phrase(flaw::or_name_it, role) : "";
  std::vector<File> found = candidates(inputs, file, wanted);
  if (found.empty()) refuse(flaw::no_companion, {path}, role, usual_name(stem, wanted), by_option);
  std::ranges::sort(found, {}, [&](const File& other) {
    return std::tuple(!other.path.filename().string().starts_with(stem), other.rank, other.path);
  });
  if (std::ranges::any_of(found, [&](const File& other) { return other.stem != found.front().stem; })) {
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const File& other : found) names.push_back(other.path.filename().string());
    refuse(flaw::several_companions, {path}, role, joined(names),
           file.role == Role::stoch ? std::string(flaw::keep_one) + by_option
                                    : std::string(flaw::name_the_stoch));
  }
  if (found.front().stem != file.stem)
    warn(log, flaw::guessed_companion, {path}, role, found.front().path.string(), by_option);
  return found.front().path;
}

SmpsPaths completed(const InputFiles& inputs, SmpsPaths named, const fs::path& given, DiagnosticLog& log) {
  const SmpsPaths anchors = named;
  for (const Role wanted : {Role::stoch, Role::core, Role::time}) {
    fs::path& path = named[static_cast<std::size_t>(wanted)];
    if (!path.empty()) continue;
    const auto has_namesake = [&](const fs::path& anchor) {
      const std::optional<File> file = classify(anchor);
      return file && std::ranges::count(candidates(inputs, *file, wanted), file->stem, &File::stem) > 0;
    };
    const auto other = std::ranges::find_if(anchors, has_namesake);
    const fs::path& anchor = other == anchors.end() || has_namesake(given) ? given : *other;
    if (!classify(anchor)) {
      refuse(flaw::no_companion, {given.string()}, role_name(wanted),
             usual_name(given.stem().string(), wanted), phrase(flaw::or_name_it, role_name(wanted)));
    }
    path = companion(inputs, anchor, wanted, log);
  }
  return named;
}

}  // namespace pfsddp::reader
