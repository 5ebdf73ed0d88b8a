#include "base/diagnostic_log.hpp"

#include <algorithm>

#include "base/index.hpp"
#include "base/spelling.hpp"

namespace pfsddp {
namespace {

constexpr int variants_kept = 5;

std::string position_of(const SourceSpan& span) {
  return fmt::format("{}:{}:{}", span.file, span.line, span.column);
}

bool point_at_the_same(const Diagnostic& a, const Diagnostic& b) {
  const auto place = [](const RelatedSpan& related) { return position_of(related.span); };
  return position_of(a.span) == position_of(b.span) &&
         std::ranges::equal(a.related, b.related, {}, place, place);
}

}  // namespace

Diagnostic diagnose_with(const Mistake& mistake, const SourceSpan& span, fmt::format_args arguments) {
  return {.severity = mistake.code.starts_with('W') ? Severity::warning : Severity::error,
          .code = std::string(mistake.code),
          .message = fmt::vformat(mistake.message, arguments),
          .span = span,
          .help = fmt::vformat(mistake.help, arguments)};
}

bool suggest(Diagnostic& diagnostic, std::string_view word, const std::vector<std::string>& candidates) {
  const std::optional<std::string> meant = nearest(word, candidates);
  if (meant) diagnostic.help = phrase(hint::did_you_mean, *meant);
  return meant.has_value();
}

void DiagnosticLog::add(Diagnostic diagnostic) {
  const std::string place = diagnostic.span.line > 0 ? position_of(diagnostic.span) : diagnostic.message;
  std::vector<int>& variants = entries_at_[diagnostic.code + place];
  add_among(variants, std::move(diagnostic));
}

void DiagnosticLog::add_in_data(Diagnostic diagnostic) {
  if (diagnostic.span.file.empty()) return add(std::move(diagnostic));
  std::vector<int>& variants = entries_at_[diagnostic.code + diagnostic.span.file];
  add_among(variants, std::move(diagnostic));
}

void DiagnosticLog::add_among(std::vector<int>& variants, Diagnostic diagnostic) {
  if (diagnostic.severity == Severity::error) ++errors_;
  const auto same = std::ranges::find_if(
      variants, [&](int entry) { return point_at_the_same(entries_[entry].diagnostic, diagnostic); });
  if (same != variants.end()) {
    ++entries_[*same].repeats;
  } else if (count(variants) == variants_kept) {
    ++entries_[variants.back()].repeats;
  } else {
    variants.push_back(count(entries_));
    entries_.push_back({std::move(diagnostic)});
  }
}

bool DiagnosticLog::has(const Mistake& mistake) const {
  const auto first = entries_at_.lower_bound(std::string(mistake.code));
  return first != entries_at_.end() && first->first.starts_with(mistake.code);
}

std::vector<Diagnostic> DiagnosticLog::folded() const {
  std::vector<Diagnostic> diagnostics;
  for (const Entry& entry : entries_) {
    diagnostics.push_back(entry.diagnostic);
    if (entry.repeats > 0) {
      diagnostics.back().notes.push_back(
          phrase(entry.repeats == 1 ? note::one_repeat : note::repeats, entry.repeats));
    }
  }
  return diagnostics;
}

}  // namespace pfsddp
