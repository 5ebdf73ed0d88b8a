#include "app/export_mark.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <fstream>

#include "app/content_digest.hpp"
#include "app/unmarked_exports.hpp"

namespace pfsddp::app {
namespace {

struct MarkSyntax {
  std::string_view opening;
  std::string_view closing;
  std::string_view last_line;  // With the line end before it.

  // All that follows the text of that digest.
  [[nodiscard]] std::string ending(std::string_view digest) const {
    return fmt::format("{}pfsddp, checksum {}{}{}", opening, digest, closing, last_line);
  }
};

constexpr std::array<MarkSyntax, 3> mark_syntaxes{{{"\n\\ Written by ", "", "\nEnd\n"},
                                                   {"\n* Written by ", "", "\nENDATA\n"},
                                                   {",\n  \"author\": \"", "\"", "\n}\n"}}};

constexpr std::size_t longest_last_line = 8;

bool has_true_mark(std::istream& file, std::uint64_t size, const MarkSyntax& syntax) {
  std::string ending = syntax.ending(std::string(ContentDigest::text_size, '0'));
  if (size < ending.size()) return false;
  const std::uint64_t body = size - ending.size();
  file.seekg(static_cast<std::streamoff>(body))
      .read(ending.data(), static_cast<std::streamsize>(ending.size()));
  return ending.starts_with(syntax.opening) && ending == syntax.ending(digest_of(file.seekg(0), body));
}

}  // namespace

Writer marked(Writer write) {
  return [write = std::move(write)](const std::function<void(std::string_view)>& sink) {
    ContentDigest digest;
    std::string held;  // The end of the text so far, which may be its last line.
    const auto pass_all_but = [&](std::size_t kept) {
      const std::string_view passed(held.data(), held.size() - std::min(kept, held.size()));
      digest.add(passed);
      sink(passed);
      held.erase(0, passed.size());
    };
    write([&](std::string_view piece) {
      held += piece;
      pass_all_but(longest_last_line);
    });
    const auto* syntax = std::ranges::find_if(
        mark_syntaxes, [&](const MarkSyntax& each) { return held.ends_with(each.last_line); });
    assert(syntax != mark_syntaxes.end());
    pass_all_but(syntax->last_line.size());
    sink(syntax->ending(digest.text()));
  };
}

std::string marked_text(std::string_view text) {
  std::string whole;
  marked([&](const auto& sink) { sink(text); })([&](std::string_view piece) { whole += piece; });
  return whole;
}

bool is_own_export(const std::filesystem::path& file) {
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(file, error);
  std::ifstream bytes(file, std::ios::binary);
  if (error || !bytes) return false;
  return std::ranges::any_of(mark_syntaxes,
                             [&](const MarkSyntax& syntax) { return has_true_mark(bytes, size, syntax); }) ||
         is_unmarked_export(bytes.seekg(0));
}

}  // namespace pfsddp::app
