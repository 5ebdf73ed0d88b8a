// Writes files so that no reader ever sees half of one.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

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

  // Removes the `stale` files, then renames the drafts in the order in which they were begun.
  void publish(const std::vector<std::string>& stale = {});

  // Removes the drafts.
  void discard();

 private:
  struct Draft {
    std::string name;
    std::filesystem::path path;
    File file;
  };

  Draft& draft_of(const std::string& name);
  void close(Draft& draft) const;

  std::filesystem::path folder_;
  bool durable_;
  std::vector<Draft> drafts_;
};

}  // namespace pfsddp::app
