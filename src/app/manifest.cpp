#include "app/manifest.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <fstream>
#include <thread>

#include "app/content_digest.hpp"
#include "app/out_folder.hpp"

namespace pfsddp::app {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view manifest_heading =
    "# pfsddp manifest 1. A later run replaces these files only while they have these checksums.\n";

constexpr std::chrono::milliseconds lock_pause{10};
constexpr int most_lock_pauses = 200;

}  // namespace

std::optional<Manifest> read_manifest(const fs::path& folder) {
  std::error_code ignored;
  if (!fs::is_regular_file(folder / manifest_name, ignored)) return std::nullopt;
  std::ifstream file(folder / manifest_name, std::ios::binary);
  std::string heading(manifest_heading.size(), '\0');
  file.read(heading.data(), static_cast<std::streamsize>(heading.size()));
  if (heading != manifest_heading) return std::nullopt;
  Manifest manifest;
  for (std::string digest, name; file >> digest >> name;) manifest.emplace(name, digest);
  return manifest;
}

bool is_own_manifest(const fs::path& file) {
  return is_empty_file(file) || read_manifest(file.parent_path());
}

void write_manifest(const fs::path& folder, const Manifest& manifest) {
  std::string text(manifest_heading);
  for (const auto& [name, digest] : manifest) text += fmt::format("{} {}\n", digest, name);
  OverwriteGuard guard({}, is_own_manifest);
  OutFolder out(folder);
  out.draft(manifest_name, text);
  out.publish(guard);
}

Manifest::value_type manifest_entry(const fs::path& file) {
  std::ifstream bytes(file, std::ios::binary);
  return {file.filename().string(), digest_of(bytes)};
}

ManifestLock::ManifestLock(const fs::path& folder)
    : descriptor_(open((folder / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  for (int pauses = 0; descriptor_ >= 0 && pauses < most_lock_pauses; ++pauses) {
    if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    std::this_thread::sleep_for(lock_pause);
  }
}

ManifestLock::~ManifestLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace pfsddp::app
