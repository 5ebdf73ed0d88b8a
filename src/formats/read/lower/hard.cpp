#include "formats/read/lower/hard.hpp"

#include <algorithm>

#include "base/characters.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "formats/read/input/name_table.hpp"

namespace pfsddp::reader {
namespace {

constexpr int names_shown = 8;

// After a mismatch, only the latest `*` needs to take one more character.
bool matches(std::string_view pattern, std::string_view text) {
  std::optional<std::pair<std::string_view, std::string_view>> after_star;
  while (!text.empty()) {
    if (pattern.starts_with('*')) {
      pattern.remove_prefix(1);
      after_star = {pattern, text};
    } else if (pattern.starts_with('?') || pattern.starts_with(text.front())) {
      text.remove_prefix(pattern.front() == '?' ? first_character(text).bytes : 1);
      pattern.remove_prefix(1);
    } else if (after_star) {
      after_star->second.remove_prefix(first_character(after_star->second).bytes);
      std::tie(pattern, text) = *after_star;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*') == std::string_view::npos;
}

// `demand` also matches `demand[north]`.
bool matches_row(std::string_view pattern, std::string_view name) {
  return matches(pattern, name) || (name.ends_with(']') && matches(pattern, name.substr(0, name.find('['))));
}

[[noreturn]] void refuse_pattern(const Sketch& sketch, const std::string& pattern) {
  NameTable seen;
  std::vector<std::string> names;
  for (const Item& row : sketch.rows) {
    if (!row.internal && seen.add(row.name).is_new) names.push_back(row.name);
  }
  std::vector<std::string> shown(names.begin(), names.begin() + std::min(count(names), names_shown));
  if (shown.size() < names.size()) shown.push_back(fmt::format("and {} more", names.size() - shown.size()));
  Diagnostic diagnostic = diagnose(flaw::no_match, {}, pattern, shown.empty() ? "none" : joined(shown));
  if (pattern.find_first_of("*?") == std::string::npos) suggest(diagnostic, pattern, names);
  throw Refusal{std::move(diagnostic), true};
}

}  // namespace

std::vector<HardPattern> read_hard_patterns(const std::vector<std::string>& arguments) {
  std::vector<HardPattern> patterns;
  for (const std::string& argument : arguments) {
    // An `=` between brackets is part of a name.
    const std::size_t last = argument.find_last_of("=]");
    if (last == std::string::npos || argument[last] == ']') {
      patterns.push_back({argument});
      continue;
    }
    const double weight = read_number(trim(std::string_view(argument).substr(last + 1))).value_or(0);
    if (weight < 1 / limits::magnitude || weight > limits::magnitude)
      throw Refusal{diagnose(flaw::bad_weight, {}, argument), true};
    patterns.push_back({argument.substr(0, last), weight});
  }
  return patterns;
}

void weigh_rows(Sketch& sketch, const std::vector<HardPattern>& patterns) {
  sketch.base.weight.assign(sketch.rows.size(), 0);
  for (const HardPattern& hard : patterns) {
    bool matched = false;
    for (int i = 0; i < count(sketch.rows); ++i) {
      if (sketch.rows[i].internal || !matches_row(hard.pattern, sketch.rows[i].name)) continue;
      sketch.base.weight[RowIndex(i)] = hard.weight;
      matched = true;
    }
    if (!matched) refuse_pattern(sketch, hard.pattern);
  }
}

}  // namespace pfsddp::reader
