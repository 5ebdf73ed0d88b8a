#include "base/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "base/characters.hpp"
#include "base/text.hpp"

namespace pfsddp {
namespace {

// A line of a wide table is cut to this many characters around the span.
constexpr int excerpt_length = 140;
constexpr int excerpt_lead = 40;

constexpr std::string_view bold = "1";
constexpr std::string_view red = "1;31";
constexpr std::string_view yellow = "1;33";
constexpr std::string_view cyan = "1;36";

std::string paint(std::string_view text, std::string_view style, bool color) {
  return color && !text.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
}

std::string place_of(const SourceSpan& span) {
  if (span.file.empty()) return "";
  if (span.line == 0) return printable(span.file) + ": ";
  return fmt::format("{}:{}:{}: ", printable(span.file), span.line, std::max(span.column, 1));
}

struct Excerpt {
  std::string text{};
  int indent = 0;  // In terminal columns, as is `carets`.
  int carets = 0;
};

Excerpt excerpt_of(const SourceSpan& span) {
  const int begin = std::max(span.column, 1) - 1;
  const bool cut = count_characters(span.line_text) > excerpt_length;
  const int first = cut ? std::max(0, begin - excerpt_lead) : 0;
  Excerpt excerpt = first > 0 ? Excerpt{"...", 3} : Excerpt{};
  std::string_view rest = span.line_text;
  for (int k = 0; !rest.empty() && k < first + excerpt_length; ++k) {
    const Character character = first_character(rest);
    const std::string_view bytes = rest.substr(0, character.bytes);
    rest.remove_prefix(character.bytes);
    if (k < first) continue;
    const std::string shown = character.code == '\t' ? "    " : printable(bytes);
    const int width = shown == bytes ? display_width(character.code) : static_cast<int>(shown.size());
    excerpt.text += shown;
    if (k < begin) {
      excerpt.indent += width;
    } else if (k < begin + span.length) {
      excerpt.carets += width;
    }
  }
  if (!rest.empty()) excerpt.text += "...";
  return excerpt;
}

std::string underlined(const SourceSpan& span, std::string_view style, bool color) {
  if (span.line == 0 || span.line_text.empty()) return "";
  const Excerpt excerpt = excerpt_of(span);
  const std::string number = fmt::format("{:5}", span.line);
  return fmt::format("{} | {}\n{} | {}{}\n", number, excerpt.text, std::string(number.size(), ' '),
                     std::string(excerpt.indent, ' '),
                     paint(std::string(std::max(excerpt.carets, 1), '^'), style, color));
}

}  // namespace

std::string render(const Diagnostic& diagnostic, bool color) {
  const bool is_error = diagnostic.severity == Severity::error;
  const std::string_view style = is_error ? red : yellow;
  std::string title = is_error ? "error" : "warning";
  if (!diagnostic.code.empty()) title += fmt::format("[{}]", printable(diagnostic.code));
  std::string text =
      fmt::format("{}{} {}\n", paint(place_of(diagnostic.span), bold, color),
                  paint(title + ":", style, color), paint(printable(diagnostic.message), bold, color));
  text += underlined(diagnostic.span, style, color);
  const std::string note_title = paint("note:", cyan, color);
  for (const RelatedSpan& related : diagnostic.related) {
    text += fmt::format("  {}{} {}\n", place_of(related.span), note_title, printable(related.message));
    text += underlined(related.span, cyan, color);
  }
  for (const std::string& note : diagnostic.notes)
    text += fmt::format("  {} {}\n", note_title, printable(note));
  if (!diagnostic.help.empty()) {
    text += fmt::format("  {} {}\n", paint("help:", cyan, color), printable(diagnostic.help));
  }
  return text;
}

}  // namespace pfsddp
