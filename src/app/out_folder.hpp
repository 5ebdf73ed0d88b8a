// Writes files so that no reader ever sees half of one.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "app/content_digest.hpp"
#include "app/overwrite_guard.hpp"

namespace pfsddp::app {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

// Files are drafted under hidden names, and take their own only once all are whole. So a full disk leaves the
// earlier results as they were. Threads and processes may write to one folder at once, each through an object
// of its own. Every function throws Failure if the system refuses it.
class OutFolder {
 public:
  // The files of a `durable` folder are on the disk before they are renamed, and so survive a power cut. An
  // empty path is the current folder.
  explicit OutFolder(std::filesystem::path folder, bool durable = false)
      : folder_(std::move(folder)), durable_(durable) {}
  OutFolder(const OutFolder&) = delete;
  OutFolder& operator=(const OutFolder&) = delete;
  ~OutFolder() { discard(); }

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

  // Creates the folder, clears it of the drafts of killed runs, and proves that a file can be written in it.
  void prepare() const;

  // A whole file.
  void draft(const std::string& name, std::string_view text);

  // More of a file that stays open until it is published.
  void append(const std::string& name, std::string_view text);

  // A file without a name, which is gone when it is closed. On null, errno says why.
  [[nodiscard]] File scratch() const;

  // The name and the digest of each draft.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> drafted() const;

  // Closes the drafts, so that a full disk shows.
  void finish_drafts();

  // Removes those `stale` files that the guard lets go, then renames the drafts in the order in which they
  // were begun. If the guard objects to any draft, nothing is removed or renamed.
  void publish(OverwriteGuard& guard, const std::vector<std::string>& stale = {});

  // Gives the drafts their names in a new folder inside this one, and returns that.
  std::filesystem::path publish_aside();

  // Removes the drafts.
  void discard();

 private:
  struct Draft {
    std::string name;
    std::filesystem::path path;
    File file;
    ContentDigest digest{};
  };

  Draft& draft_of(const std::string& name);
  void close(Draft& draft) const;

  std::filesystem::path folder_;
  bool durable_;
  std::vector<Draft> drafts_;
};

}  // namespace pfsddp::app
