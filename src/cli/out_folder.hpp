// Writing to --out so that no reader ever sees half a file.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace pfsddp::cli {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

// Files are drafted under hidden names, and take their own only once all are whole. So a full disk leaves the
// earlier results as they were. Each function returns what went wrong, if anything did.
class OutFolder {
 public:
  // The files of a `durable` folder are on the disk before they are renamed, and so survive a power cut.
  explicit OutFolder(std::filesystem::path folder, bool durable = false)
      : folder_(std::move(folder)), durable_(durable) {}
  OutFolder(const OutFolder&) = delete;
  OutFolder& operator=(const OutFolder&) = delete;
  ~OutFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

  // Creates the folder, clears it of the drafts of killed runs, and proves that a file can be written in it.
  [[nodiscard]] std::optional<Diagnostic> prepare() const;

  // A whole file.
  [[nodiscard]] std::optional<Diagnostic> draft(const std::string& name, std::string_view text);

  // More of a file that stays open until it is published.
  [[nodiscard]] std::optional<Diagnostic> append(const std::string& name, std::string_view text);

  // A file without a name, which is gone when it is closed. On null, errno says why.
  [[nodiscard]] File scratch() const;

  // Removes the `stale` files, then renames the drafts in the order in which they were begun.
  [[nodiscard]] std::optional<Diagnostic> publish(const std::vector<std::string>& stale);

 private:
  struct Draft {
    std::string name;
    File file;
  };

  [[nodiscard]] std::filesystem::path draft_path(const std::string& name) const;
  [[nodiscard]] std::optional<Diagnostic> close(Draft& draft) const;

  std::filesystem::path folder_;
  bool durable_;
  std::vector<Draft> drafts_;
};

Diagnostic write_error(const std::filesystem::path& path, std::string_view reason);

}  // namespace pfsddp::cli
