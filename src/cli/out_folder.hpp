// Writing to --out so that no reader ever sees half a file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace pfsddp::cli {

// Files are drafted under hidden names, and take their own only once all are whole. So a full disk leaves the
// earlier results as they were. Each function returns what went wrong, if anything did.
class OutFolder {
 public:
  explicit OutFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}
  OutFolder(const OutFolder&) = delete;
  OutFolder& operator=(const OutFolder&) = delete;
  ~OutFolder();

  // Creates the folder, and proves that a file can be written in it.
  [[nodiscard]] std::optional<Diagnostic> prepare() const;

  [[nodiscard]] std::optional<Diagnostic> draft(const std::string& name, std::string_view text);

  // Removes the `stale` files, then renames the drafts in the order in which they were made.
  [[nodiscard]] std::optional<Diagnostic> publish(const std::vector<std::string>& stale);

 private:
  [[nodiscard]] std::filesystem::path draft_path(const std::string& name) const;

  std::filesystem::path folder_;
  std::vector<std::string> drafts_;
};

Diagnostic write_error(const std::filesystem::path& path, std::string_view reason);

}  // namespace pfsddp::cli
