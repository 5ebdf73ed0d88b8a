#include "base/source.hpp"

#include <algorithm>

#include "base/index.hpp"
#include "base/text.hpp"

namespace pfsddp {

int Sources::add(std::string name, std::string text) {
  std::vector<int> line_starts{0};
  for (int at = 0; at < count(text); ++at) {
    if (text[at] == '\n') line_starts.push_back(at + 1);
  }
  files_.push_back({std::move(name), std::move(text), std::move(line_starts)});
  return count(files_) - 1;
}

std::string_view Sources::text(Span span) const {
  return text(span.file).substr(span.begin, span.end - span.begin);
}

SourceSpan Sources::locate(Span span) const {
  const File& file = files_[span.file];
  const auto next_line = std::ranges::upper_bound(file.line_starts, span.begin);
  const int start = *std::prev(next_line);
  const int end = next_line == file.line_starts.end() ? count(file.text) : *next_line - 1;
  return {.file = file.name,
          .line = static_cast<int>(next_line - file.line_starts.begin()),
          .column = 1 + count_characters(text({span.file, start, span.begin})),
          .length = count_characters(text({span.file, span.begin, std::min(span.end, end)})),
          .line_text = std::string(text({span.file, start, end}))};
}

}  // namespace pfsddp
