// The page's text: the verdict, the passages under it, and the source that they point into.
#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "report/failure.hpp"
#include "report/html/parts.hpp"
#include "report/html/statement.hpp"
#include "report/summary.hpp"
#include "report/totals.hpp"

namespace pfsddp::report::html {
namespace {

// How a coloured summary marks its headings. No name can hold these, for names are made printable.
constexpr std::string_view heading_start = "\x1b[1m";
constexpr std::string_view heading_end = ":\x1b[0m ";

// How the headings of the verdict's sections end.
constexpr std::array card_headings{"Hard constraints", "Constraints", "Cost",  " cost",
                                   "Earnings",         " earnings",   "Status"};

constexpr std::size_t longest_quote = 1500;  // In bytes, of a statement that a passage repeats.

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + separator.size());
  }
  if (!text.empty()) pieces.push_back(text);
  return pieces;
}

// At most `bytes` of it, in whole characters.
std::string_view start_of(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && (text[bytes] & 0xC0) == 0x80) --bytes;
  return text.substr(0, bytes);
}

Json code_json(std::string_view line) {
  std::string code;
  for (const char byte : line) code.append(byte == '\t' ? 4 : 1, byte == '\t' ? ' ' : byte);
  return json_string(code);
}

// The colour of a card of the verdict. It is "good" only where the summary's answer has no caveat.
std::string_view tone_of(std::string_view heading, std::string_view answer, const Findings& findings) {
  const Result& result = *findings.result;
  if (heading == "Status") {
    if (result.stop == Stop::simulated) return "plain";
    return result.stop == Stop::converged && result.cost_bound_proven ? "good" : "doubt";
  }
  if (heading == "Constraints") return result.evaluation->infeasible_scenarios > 0 ? "bad" : "good";
  if (heading != "Hard constraints" || !has_hard_rows(*findings.problem)) return "plain";
  if (answer.starts_with("all met")) return "good";
  return answer.starts_with("unknown") ? "doubt" : "bad";
}

// A section of the summary, less its table of violations: the answer, the sentences, and the rows of a name
// and a value.
Json card_json(std::string_view heading, std::string_view body, const Findings& findings) {
  const std::vector<std::string_view> lines = split(body, "\n");
  std::vector<Json> sentences;
  std::vector<Json> rows;
  for (int k = 1; k < count(lines) && !lines[k].empty(); ++k) {
    if (heading != "Status" && lines[k].ends_with('.')) {
      sentences.push_back(json_string(trim(lines[k])));
      continue;
    }
    // Only a name of the user's can hold two spaces, and it comes first.
    const std::size_t gap = lines[k].rfind("  ");
    if (gap != std::string_view::npos) {
      rows.push_back(
          json_strings({std::string(trim(lines[k].substr(0, gap))), std::string(lines[k].substr(gap + 2))}));
    }
  }
  return json_object({{"heading", json_string(heading)},
                      {"answer", json_string(lines.front())},
                      {"tone", json_string(tone_of(heading, lines.front(), findings))},
                      {"sentences", json_array(sentences)},
                      {"rows", json_array(rows)}});
}

Json cards_json(const Findings& findings) {
  Context context = findings.context;
  context.saved.clear();  // The page may be copied away from its folder, so it names no path there.
  const std::string summary = summary_text(*findings.problem, *findings.result, context, true);
  std::vector<Json> cards;
  for (const std::string_view section : split(summary, heading_start)) {
    const std::size_t end = section.find(heading_end);
    const std::string_view heading = section.substr(0, end);
    const auto names_it = [&](std::string_view ending) { return heading.ends_with(ending); };
    if (end == std::string_view::npos || std::ranges::none_of(card_headings, names_it)) continue;
    cards.push_back(card_json(heading, section.substr(end + heading_end.size()), findings));
  }
  return json_array(cards);
}

Passage passage_of(const Diagnostic& diagnostic) {
  Passage passage{diagnostic.message};
  if (!diagnostic.span.line_text.empty()) passage.lines.push_back({"", diagnostic.span});
  for (const RelatedSpan& related : diagnostic.related)
    passage.lines.push_back({related.message, related.span});
  for (const std::string& note : diagnostic.notes) passage.lines.push_back({note});
  if (!diagnostic.help.empty()) passage.lines.push_back({"Help: " + diagnostic.help});
  return passage;
}

// The whole statement that holds the span, by line. In any other file than a model's, the span's own line.
std::vector<std::string_view> quoted_lines(const SourceSpan& span, const Page& page) {
  const auto file = std::ranges::find(page.sources, span.file, &SourceFile::path);
  const std::string_view statement = file != page.sources.end() && file->is_model && file->text
                                         ? statement_at(*file->text, span.line, span.column)
                                         : std::string_view();
  return split(statement.empty() ? trim(span.line_text) : statement, "\n");
}

Json line_json(const Passage::Line& line, const Page& page) {
  if (!line.span || line.span->line == 0) return json_object({{"text", json_string(line.text)}});
  const SourceSpan& span = *line.span;
  std::vector<Json> code;
  std::size_t room = longest_quote;
  for (const std::string_view quoted : quoted_lines(span, page)) {
    code.push_back(code_json(std::string(start_of(quoted, room)) + (quoted.size() > room ? "..." : "")));
    if (quoted.size() > room) break;
    room -= std::min(room, quoted.size() + 1);
  }
  return json_object({{"text", json_string(line.text)},
                      {"file", json_string(std::filesystem::path(span.file).filename().string())},
                      {"line", json_number(span.line)},
                      {"code", json_array(code)},
                      {"place", place_json(page, span)}});
}

Json passages_json(const std::vector<Passage>& passages, const Page& page) {
  std::vector<Json> shown;
  std::size_t used = 0;
  int left_out = 0;
  for (const Passage& passage : passages) {
    if (used > page.room.passages) {
      left_out += 1 + count(passage.lines);
      continue;
    }
    used += 30 + passage.heading.size();
    std::vector<Json> lines;
    while (lines.size() < passage.lines.size() && used <= page.room.passages) {
      used += lines.emplace_back(line_json(passage.lines[lines.size()], page)).size();
    }
    left_out += count(passage.lines) - count(lines);
    shown.push_back(json_object({{"heading", json_string(passage.heading)}, {"lines", json_array(lines)}}));
  }
  return json_object({{"passages", json_array(shown)}, {"leftOut", json_number(left_out)}});
}

}  // namespace

Json place_json(const Page& page, const SourceSpan& span) {
  const auto file = std::ranges::find(page.sources, span.file, &SourceFile::path);
  if (file == page.sources.end() || span.line == 0) return "null";
  return json_array({json_number(file - page.sources.begin()), json_number(span.line)});
}

Json verdict_json(const Findings& findings, const Page& page) {
  const std::optional<Diagnostic> failure = failure_of(*findings.problem, *findings.result);
  std::vector<Passage> warnings;
  for (const Diagnostic& diagnostic : findings.diagnostics) {
    if (diagnostic.severity == Severity::warning) warnings.push_back(passage_of(diagnostic));
  }
  return json_object({{"cards", failure ? "[]" : cards_json(findings)},
                      {"failure", failure ? passages_json({passage_of(*failure)}, page) : "null"},
                      {"code", failure ? json_string(failure->code) : "null"},
                      {"reasons", passages_json(page.reasons, page)},
                      {"warnings", passages_json(warnings, page)}});
}

Json source_json(const Page& page) {
  std::vector<Json> files;
  std::size_t used = 0;
  for (const SourceFile& file : page.sources) {
    const std::vector<std::string_view> all = split(file.text ? std::string_view(*file.text) : "", "\n");
    std::vector<Json> lines;
    for (const std::string_view line : all) {
      Json json = code_json(start_of(line, page.room.source));
      if (used + json.size() > page.room.source) break;
      used += json.size() + 20;  // A line costs the browser more than its bytes.
      lines.push_back(std::move(json));
    }
    files.push_back(json_object({{"name", json_string(file.name)},
                                 {"length", file.text ? json_number(count(all)) : "null"},
                                 {"lines", json_array(lines)}}));
  }
  return json_array(files);
}

}  // namespace pfsddp::report::html
