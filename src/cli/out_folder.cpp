#include "cli/out_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>
#include <system_error>

#include "cli/console.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draft_opening = ".pfsddp-";

File create(const fs::path& path) {
  std::error_code ignored;
  fs::remove(path, ignored);                     // A killed run with our process id may have left it.
  return File(std::fopen(path.c_str(), "w+x"));  // Exclusive, so that it follows no link.
}

bool is_orphaned_draft(std::string_view name) {
  if (!name.starts_with(draft_opening) || !name.ends_with(".part")) return false;
  name.remove_prefix(draft_opening.size());
  pid_t owner = 0;
  std::from_chars(name.data(), name.data() + name.size(), owner);
  return owner > 0 && kill(owner, 0) != 0 && errno == ESRCH;  // Signal 0 only asks whether it exists.
}

// Makes the renames last. Some file systems cannot, and the files are whole either way.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

}  // namespace

Diagnostic write_error(const fs::path& path, std::string_view reason) {
  return {.code = "E802", .message = fmt::format("cannot write {}: {}", path.string(), reason)};
}

OutFolder::~OutFolder() {
  std::error_code ignored;
  for (const Draft& draft : drafts_) fs::remove(draft_path(draft.name), ignored);
}

fs::path OutFolder::draft_path(const std::string& name) const {
  return folder_ / fmt::format("{}{}-{}.part", draft_opening, getpid(), name);
}

std::optional<Diagnostic> OutFolder::prepare() const {
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) return write_error(folder_, error.message());
  for (fs::directory_iterator entry(folder_, error), end; !error && entry != end; entry.increment(error)) {
    std::error_code ignored;
    if (is_orphaned_draft(entry->path().filename().string())) fs::remove(entry->path(), ignored);
  }
  const File probe = scratch();
  if (!probe || !write_all(probe.get(), "\n")) return write_error(folder_, std::strerror(errno));
  return std::nullopt;
}

File OutFolder::scratch() const {
  const fs::path path = draft_path("scratch");
  File file = create(path);
  std::error_code ignored;
  if (file) fs::remove(path, ignored);
  return file;
}

std::optional<Diagnostic> OutFolder::append(const std::string& name, std::string_view text) {
  auto draft = std::ranges::find(drafts_, name, &Draft::name);
  if (draft == drafts_.end()) draft = drafts_.insert(draft, Draft{name, create(draft_path(name))});
  if (!draft->file ||
      (!text.empty() && std::fwrite(text.data(), 1, text.size(), draft->file.get()) != text.size())) {
    const int reason = errno;
    return write_error(folder_ / name, std::strerror(reason));
  }
  return std::nullopt;
}

std::optional<Diagnostic> OutFolder::draft(const std::string& name, std::string_view text) {
  if (auto error = append(name, text)) return error;
  return close(drafts_.back());
}

std::optional<Diagnostic> OutFolder::close(Draft& draft) const {
  std::FILE* file = draft.file.release();
  if (file == nullptr) return std::nullopt;
  // EINVAL: the file system has no such thing as syncing.
  const bool flushed = std::fflush(file) == 0 && (!durable_ || fsync(fileno(file)) == 0 || errno == EINVAL);
  int reason = flushed ? 0 : errno;
  if (std::fclose(file) != 0 && flushed) reason = errno;
  if (reason != 0) return write_error(folder_ / draft.name, std::strerror(reason));
  return std::nullopt;
}

std::optional<Diagnostic> OutFolder::publish(const std::vector<std::string>& stale) {
  for (Draft& draft : drafts_) {
    if (auto error = close(draft)) return error;
  }
  std::error_code error;
  for (const std::string& name : stale) {
    fs::remove(folder_ / name, error);
    if (error) return write_error(folder_ / name, error.message());
  }
  for (const Draft& draft : drafts_) {
    fs::rename(draft_path(draft.name), folder_ / draft.name, error);
    if (error) return write_error(folder_ / draft.name, error.message());
  }
  drafts_.clear();
  if (durable_) sync_folder(folder_);
  return std::nullopt;
}

}  // namespace pfsddp::cli
