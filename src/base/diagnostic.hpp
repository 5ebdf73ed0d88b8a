// What a user is told about a mistake, and where it is.
#pragma once

#include <string>
#include <vector>

namespace pfsddp {

// A stretch of one line of a file. It carries that line, so it can be shown without the file.
struct SourceSpan {
  std::string file{};  // Empty: no place.
  int line = 0;        // From 1. Zero: the file as a whole.
  int column = 0;      // From 1, in characters.
  int length = 0;      // In characters.
  std::string line_text{};
};

enum class Severity { error, warning };

// A further place that a diagnostic points at: a CSV cell, or the other factor of a product.
struct RelatedSpan {
  SourceSpan span{};
  std::string message{};
};

struct Diagnostic {
  Severity severity = Severity::error;
  std::string code{};
  std::string message{};
  SourceSpan span{};
  std::vector<RelatedSpan> related{};
  std::vector<std::string> notes{};
  std::string help{};
};

// The diagnostic as a terminal shows it, ending in a newline. Control characters in it are made visible.
std::string render(const Diagnostic& diagnostic, bool color);

}  // namespace pfsddp
