#include "base/spelling.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "base/characters.hpp"
#include "base/index.hpp"

namespace pfsddp {
namespace {

// The distance takes quadratic time, and nobody types a longer word.
constexpr int longest_word = 200;

std::u32string folded(std::string_view word) {
  std::u32string codes;
  while (!word.empty()) {
    const Character character = first_character(word);
    codes += character.code >= 'A' && character.code <= 'Z' ? character.code - 'A' + 'a' : character.code;
    word.remove_prefix(character.bytes);
  }
  return codes;
}

int slips_between(const std::u32string& a, const std::u32string& b) {
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<int> above = row;
  std::vector<int> two_above = row;
  for (int i = 1; i <= count(a); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (int j = 1; j <= count(b); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates) {
  const std::u32string wanted = folded(word);
  if (count(wanted) > longest_word) return std::nullopt;
  std::optional<std::string> best;
  int allowed = (count(wanted) + 1) / 3;
  for (const std::string& candidate : candidates) {
    if (candidate == word || std::abs(count_characters(candidate) - count(wanted)) > allowed) continue;
    const int slips = slips_between(wanted, folded(candidate));
    if (slips <= allowed) {
      best = candidate;
      allowed = slips - 1;
    }
  }
  return best;
}

}  // namespace pfsddp
