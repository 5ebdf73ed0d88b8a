#include "compiler/workspace.hpp"

#include <algorithm>

#include "base/spelling.hpp"
#include "base/text.hpp"

namespace pfsddp::compiler {

std::optional<int> Workspace::open(const std::filesystem::path& path, const SourceSpan& origin) {
  TextFile file = read_text(path);
  if (file.doubtful) log.add(diagnose(mistake::doubtful_encoding, origin, path.string()));
  if (file.text) return sources.add(path.string(), std::move(*file.text));
  Diagnostic diagnostic = diagnose(mistake::unreadable_file, origin, path.string(), file.failure);
  std::vector<std::string> neighbours;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(path.has_parent_path() ? path.parent_path() : ".", error),
       end;
       !error && entry != end; entry.increment(error)) {
    if (entry->path().extension() == path.extension()) neighbours.push_back(entry->path().stem().string());
  }
  std::ranges::sort(neighbours);
  if (const auto meant = nearest(path.stem().string(), neighbours)) {
    diagnostic.help = phrase(hint::did_you_mean, *meant + path.extension().string());
  }
  log.add(std::move(diagnostic));
  return std::nullopt;
}

}  // namespace pfsddp::compiler
