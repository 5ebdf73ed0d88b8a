// Decides whether a file may be replaced or removed. Every output is published through one of these.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "app/failure.hpp"

namespace pfsddp::app {

// A file may go only if it is no input of the job, under any path or link, and is proven to be pfsddp's own.
// A symbolic link is judged by the file that it leads to.
class OverwriteGuard {
 public:
  // Whether pfsddp wrote this regular file, and nobody has changed it since.
  using Proof = std::function<bool(const std::filesystem::path&)>;

  OverwriteGuard(std::vector<std::filesystem::path> inputs, Proof proof)
      : inputs_(std::move(inputs)), proof_(std::move(proof)) {}

  // Why nothing may be written under that name, if so.
  std::optional<Failure> objection(const std::filesystem::path& path);

  // Throws the objection.
  void check(const std::filesystem::path& path);

  // False also if there is no such file. An empty file proves nothing, and so stays.
  bool may_remove(const std::filesystem::path& path);

  // The proof alone. It is not asked again while the file stays as it is, so a second check costs no reading.
  bool is_own(const std::filesystem::path& path);

  // Takes the file as it is now for proven.
  void trust(const std::filesystem::path& path);

 private:
  using Stamp = std::array<std::int64_t, 7>;  // A file's identity, size and times of change.

  static std::optional<Stamp> stamp_of(const std::filesystem::path& path);

  std::vector<std::filesystem::path> inputs_;
  Proof proof_;
  std::map<std::filesystem::path, Stamp> proven_;
};

// What mktemp, or a shell's `>`, leaves under a name that was made for the output.
bool is_empty_file(const std::filesystem::path& path);

// The first of STEM-1EXTENSION, STEM-2EXTENSION, ... that is not taken in the folder.
std::filesystem::path free_name(const std::filesystem::path& folder, std::string_view stem,
                                std::string_view extension);

}  // namespace pfsddp::app
