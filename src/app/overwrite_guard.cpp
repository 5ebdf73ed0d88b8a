#include "app/overwrite_guard.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

// A link that leads nowhere takes its name too.
bool is_taken(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

}  // namespace

std::optional<OverwriteGuard::Stamp> OverwriteGuard::stamp_of(const fs::path& path) {
  struct stat file{};
  if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return std::nullopt;
  return Stamp{static_cast<std::int64_t>(file.st_dev),
               static_cast<std::int64_t>(file.st_ino),
               file.st_size,
               file.st_mtim.tv_sec,
               file.st_mtim.tv_nsec,
               file.st_ctim.tv_sec,
               file.st_ctim.tv_nsec};
}

std::optional<Failure> OverwriteGuard::objection(const fs::path& path) {
  if (!is_taken(path)) return std::nullopt;
  const auto because = [&](Cause cause, std::string_view reason) {
    return Failure{cause, {write_error(path, reason)}};
  };
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return because(Cause::users_file, "it is a folder");
  const auto input = std::ranges::find_if(
      inputs_, [&](const fs::path& read) { return fs::equivalent(path, read, ignored); });
  if (input != inputs_.end()) {
    Failure failure = because(Cause::input_file, "it is an input of this run");
    if (input->filename() != path.filename())
      failure.diagnostics.front().notes.push_back("it was read as " + input->string());
    return failure;
  }
  if (is_own(path)) return std::nullopt;
  return because(Cause::users_file, "it exists, and is not a result of pfsddp, or was changed since");
}

void OverwriteGuard::check(const fs::path& path) {
  if (std::optional<Failure> failure = objection(path)) throw std::move(*failure);
}

bool OverwriteGuard::may_remove(const fs::path& path) {
  return is_taken(path) && !is_empty_file(path) && !objection(path);
}

bool OverwriteGuard::is_own(const fs::path& path) {
  const std::optional<Stamp> stamp = stamp_of(path);
  if (!stamp) return false;
  if (const auto known = proven_.find(path); known != proven_.end() && known->second == *stamp) return true;
  if (!proof_(path)) return false;
  proven_[path] = *stamp;
  return true;
}

void OverwriteGuard::trust(const fs::path& path) {
  if (const std::optional<Stamp> stamp = stamp_of(path)) proven_[path] = *stamp;
}

bool is_empty_file(const fs::path& path) {
  std::error_code ignored;
  return fs::file_size(path, ignored) == 0;
}

fs::path free_name(const fs::path& folder, std::string_view stem, std::string_view extension) {
  for (int number = 1;; ++number) {
    fs::path path = folder / fmt::format("{}-{}{}", stem, number, extension);
    if (!is_taken(path)) return path;
  }
}

}  // namespace pfsddp::app
