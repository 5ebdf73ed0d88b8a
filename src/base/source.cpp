#include "base/source.hpp"

#include <algorithm>

#include "base/characters.hpp"
#include "base/index.hpp"

namespace pfsddp {

int Sources::add(std::string name, std::string text) {
  std::vector<int> line_starts{0};
  for (std::size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1))
    line_starts.push_back(static_cast<int>(at) + 1);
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
  // Each diagnostic has its own copy, and shows little of what follows the span.
  constexpr int longest_tail = 1000;
  int shown_end = std::min(end, span.end + longest_tail);
  while (shown_end < end && (file.text[shown_end] & 0xC0) == 0x80) ++shown_end;
  return {.file = file.name,
          .line = static_cast<int>(next_line - file.line_starts.begin()),
          .column = 1 + count_characters(text({span.file, start, span.begin})),
          .length = count_characters(text({span.file, span.begin, std::min(span.end, end)})),
          .line_text = std::string(text({span.file, start, shown_end}))};
}

}  // namespace pfsddp
