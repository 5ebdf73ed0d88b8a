#include "app/out_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <csignal>
#include <system_error>

#include "app/failure.hpp"

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draft_opening = ".pfsddp-";

// How the names of this process's drafts begin. The time tells it from a killed process with the same id,
// which is common in containers.
std::string own_draft_opening() {
  static const auto began = std::chrono::system_clock::now().time_since_epoch().count();
  return fmt::format("{}{}-{:x}-", draft_opening, getpid(), began);
}

fs::path new_draft_path(const fs::path& folder) {
  static std::atomic<std::uint64_t> drafts;
  return folder / fmt::format("{}{}.part", own_draft_opening(), ++drafts);
}

// Exclusive, so that it follows no link, and closed in any program that the caller starts.
File create_draft(const fs::path& path) {
  return File(std::fopen(path.c_str(), "w+xe"));
}

bool is_orphaned_draft(std::string_view name) {
  if (!name.starts_with(draft_opening) || !name.ends_with(".part")) return false;
  pid_t owner = 0;
  if (*std::from_chars(name.data() + draft_opening.size(), name.data() + name.size(), owner).ptr != '-')
    return false;
  if (owner == getpid()) return !name.starts_with(own_draft_opening());
  return owner > 0 && kill(owner, 0) != 0 && errno == ESRCH;  // Signal 0 only asks whether it exists.
}

fs::path or_current(const fs::path& folder) {
  return folder.empty() ? "." : folder;
}

// Makes the renames last. Some file systems cannot, and the files are whole either way.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

}  // namespace

void OutFolder::prepare() const {
  const fs::path folder = or_current(folder_);
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) fail_to_write(folder, error.message());
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    std::error_code ignored;
    if (is_orphaned_draft(entry->path().filename().string())) fs::remove(entry->path(), ignored);
  }
  const File probe = scratch();
  if (!probe || std::fputc('\n', probe.get()) == EOF || std::fflush(probe.get()) != 0) fail_to_write(folder);
}

File OutFolder::scratch() const {
  const fs::path path = new_draft_path(folder_);
  File file = create_draft(path);
  std::error_code ignored;
  if (file) fs::remove(path, ignored);
  return file;
}

OutFolder::Draft& OutFolder::draft_of(const std::string& name) {
  if (const auto begun = std::ranges::find(drafts_, name, &Draft::name); begun != drafts_.end())
    return *begun;
  const fs::path target = folder_ / name;
  fs::path path = new_draft_path(folder_);
  File file = create_draft(path);
  if (!file) fail_to_write(target);
  return drafts_.emplace_back(Draft{name, std::move(path), std::move(file)});
}

void OutFolder::append(const std::string& name, std::string_view text) {
  Draft& draft = draft_of(name);
  draft.digest.add(text);
  std::FILE* file = draft.file.get();
  if (text.empty() || std::fwrite(text.data(), 1, text.size(), file) == text.size()) return;
  const int reason = errno;
  fail_to_write(folder_ / name, std::generic_category().message(reason));
}

void OutFolder::draft(const std::string& name, std::string_view text) {
  append(name, text);
  close(draft_of(name));
}

void OutFolder::close(Draft& draft) const {
  std::FILE* file = draft.file.release();
  if (file == nullptr) return;
  // EINVAL: the file system has no such thing as syncing.
  const bool flushed = std::fflush(file) == 0 && (!durable_ || fsync(fileno(file)) == 0 || errno == EINVAL);
  int reason = flushed ? 0 : errno;
  if (std::fclose(file) != 0 && flushed) reason = errno;
  if (reason != 0) fail_to_write(folder_ / draft.name, std::generic_category().message(reason));
}

std::vector<std::pair<std::string, std::string>> OutFolder::drafted() const {
  std::vector<std::pair<std::string, std::string>> files;
  files.reserve(drafts_.size());
  for (const Draft& draft : drafts_) files.emplace_back(draft.name, draft.digest.text());
  return files;
}

void OutFolder::finish_drafts() {
  for (Draft& draft : drafts_) close(draft);
}

void OutFolder::publish(OverwriteGuard& guard, const std::vector<std::string>& stale) {
  finish_drafts();
  for (const Draft& draft : drafts_) guard.check(folder_ / draft.name);
  std::error_code error;
  for (const std::string& name : stale) {
    if (guard.may_remove(folder_ / name)) fs::remove(folder_ / name, error);
    if (error) fail_to_write(folder_ / name, error.message());
  }
  for (const Draft& draft : drafts_) {
    fs::rename(draft.path, folder_ / draft.name, error);
    if (error) fail_to_write(folder_ / draft.name, error.message());
    guard.trust(folder_ / draft.name);
  }
  drafts_.clear();
  if (durable_) sync_folder(or_current(folder_));
}

fs::path OutFolder::publish_aside() {
  finish_drafts();
  fs::path aside;
  std::error_code error;
  while (!error && !fs::create_directory(aside = free_name(folder_, "results", ""), error)) continue;
  for (const Draft& draft : drafts_) {
    if (!error) fs::rename(draft.path, aside / draft.name, error);
  }
  if (error) fail_to_write(aside, error.message());
  drafts_.clear();
  return aside;
}

void OutFolder::discard() {
  std::error_code ignored;
  for (const Draft& draft : drafts_) fs::remove(draft.path, ignored);
  drafts_.clear();
}

}  // namespace pfsddp::app
