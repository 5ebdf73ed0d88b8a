#include "formats/read/smps/list_file.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "formats/read/smps/fixed_columns.hpp"

namespace pfsddp::reader::smps {
namespace {

struct ListedFile {
  std::filesystem::path path{};
  Place origin{};
};

// A line is one name, with its spaces, unless each of its words has a known extension.
std::vector<ListedFile> listed_files(const File& list) {
  const std::filesystem::path folder = std::filesystem::path(list.name).parent_path();
  std::vector<ListedFile> files;
  std::string_view rest = list.text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = trim(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    if (line.empty() || line.starts_with('*') || line.starts_with('#')) continue;
    std::vector<std::string_view> names;
    split_at_blanks(line, names);
    if (!std::ranges::all_of(names, [](std::string_view name) { return role_of(name).has_value(); }))
      names = {line};
    for (const std::string_view name : names) files.push_back({folder / name, {list.name, number}});
    if (files.size() > SmpsPaths().size())
      refuse(flaw::bad_list, files.back().origin, "more than three files");
  }
  return files;
}

}  // namespace

SmpsPaths read_list(const File& list) {
  SmpsPaths paths;
  std::vector<std::filesystem::path> others;
  for (const auto& [path, origin] : listed_files(list)) {
    const std::optional<Role> role = role_of(path);
    if (!role) {
      others.push_back(path);
      continue;
    }
    if (*role > Role::stoch)
      refuse(flaw::bad_list, origin, fmt::format("`{}`, which is no part of an SMPS problem", path.string()));
    std::filesystem::path& place = paths[static_cast<std::size_t>(*role)];
    if (!place.empty()) refuse(flaw::bad_list, origin, fmt::format("two {} files", role_name(*role)));
    place = path;
  }
  auto other = others.begin();
  for (int k = 0; k < count(paths); ++k) {
    if (!paths[k].empty()) continue;
    if (other == others.end())
      refuse(flaw::bad_list, {list.name}, fmt::format("no {} file", role_name(static_cast<Role>(k))));
    paths[k] = *other++;
  }
  return paths;
}

}  // namespace pfsddp::reader::smps
