#include "cli/out_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/console.hpp"

namespace pfsddp::cli {
namespace {

namespace fs = std::filesystem;

std::error_code write_file(const fs::path& path, std::string_view text) {
  std::error_code error;
  fs::remove(path, error);                           // A killed run with our process id may have left it.
  std::FILE* file = std::fopen(path.c_str(), "wx");  // Exclusive, so that it follows no link.
  if (file == nullptr) return {errno, std::generic_category()};
  error.clear();
  if (!write_all(file, text)) error = {errno, std::generic_category()};
  if (std::fclose(file) != 0 && !error) error = {errno, std::generic_category()};
  return error;
}

}  // namespace

Diagnostic write_error(const fs::path& path, std::string_view reason) {
  return {.code = "E802", .message = fmt::format("cannot write {}: {}", path.string(), reason)};
}

OutFolder::~OutFolder() {
  std::error_code ignored;
  for (const std::string& name : drafts_) fs::remove(draft_path(name), ignored);
}

fs::path OutFolder::draft_path(const std::string& name) const {
  return folder_ / fmt::format(".{}.{}.part", name, getpid());
}

std::optional<Diagnostic> OutFolder::prepare() const {
  std::error_code error;
  fs::create_directories(folder_, error);
  if (!error) {
    const fs::path probe = draft_path("probe");
    error = write_file(probe, "\n");
    std::error_code ignored;
    fs::remove(probe, ignored);
  }
  if (error) return write_error(folder_, error.message());
  return std::nullopt;
}

std::optional<Diagnostic> OutFolder::draft(const std::string& name, std::string_view text) {
  drafts_.push_back(name);
  const std::error_code error = write_file(draft_path(name), text);
  if (error) return write_error(folder_ / name, error.message());
  return std::nullopt;
}

std::optional<Diagnostic> OutFolder::publish(const std::vector<std::string>& stale) {
  std::error_code error;
  for (const std::string& name : stale) {
    fs::remove(folder_ / name, error);
    if (error) return write_error(folder_ / name, error.message());
  }
  for (const std::string& name : drafts_) {
    fs::rename(draft_path(name), folder_ / name, error);
    if (error) return write_error(folder_ / name, error.message());
  }
  drafts_.clear();
  return std::nullopt;
}

}  // namespace pfsddp::cli
