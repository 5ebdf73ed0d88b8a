// The files that a compilation has read, and cheap references into them.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace pfsddp {

// Bytes `begin` to `end - 1` of a file of Sources.
struct Span {
  int file = 0;
  int begin = 0;
  int end = 0;
};

class Sources {
 public:
  // Returns the file's number. `text` is decoded already. Views of it stay valid.
  int add(std::string name, std::string text);

  [[nodiscard]] const std::string& name(int file) const { return files_[file].name; }
  [[nodiscard]] std::string_view text(int file) const { return files_[file].text; }
  [[nodiscard]] std::string_view text(Span span) const;

  // A span over several lines is cut at the end of its first.
  [[nodiscard]] SourceSpan locate(Span span) const;

 private:
  struct File {
    std::string name{};
    std::string text{};
    std::vector<int> line_starts{};
  };
  std::deque<File> files_;
};

}  // namespace pfsddp
