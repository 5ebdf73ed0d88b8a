// The hidden file in which a folder of results lists what pfsddp wrote there.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <utility>

namespace pfsddp::app {

inline constexpr const char* manifest_name = ".pfsddp-manifest";

// Each file's name and ContentDigest. It has no paths or times, so it holds in a copy of the folder too.
// While files are being renamed, a name has both its old digest and its new one.
using Manifest = std::set<std::pair<std::string, std::string>>;

// None if the folder has no such file, or if that is no manifest.
std::optional<Manifest> read_manifest(const std::filesystem::path& folder);

// An empty one counts, since a power cut can leave that.
bool is_own_manifest(const std::filesystem::path& file);

// Throws Failure.
void write_manifest(const std::filesystem::path& folder, const Manifest& manifest);

// The entry that would list the file as it is now.
Manifest::value_type manifest_entry(const std::filesystem::path& file);

// Makes the runs that share a folder take turns with its manifest. Without the lock, an entry may be lost,
// which costs a refusal and no file. So it is given up where the file system has none, or another program
// keeps it.
class ManifestLock {
 public:
  explicit ManifestLock(const std::filesystem::path& folder);
  ManifestLock(const ManifestLock&) = delete;
  ManifestLock& operator=(const ManifestLock&) = delete;
  ~ManifestLock();

 private:
  int descriptor_;
};

}  // namespace pfsddp::app
