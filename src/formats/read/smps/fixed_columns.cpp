#include "formats/read/smps/fixed_columns.hpp"

#include <algorithm>
#include <array>

#include "base/characters.hpp"
#include "base/index.hpp"
#include "formats/read/input/letters.hpp"

namespace pfsddp::reader::smps {
namespace {

enum Slot : char { code, first_name, second_name, first_number, third_name, second_number, astray };

// The first and last column of each slot, from 1.
constexpr std::array<std::pair<int, int>, astray> layout{
    {{2, 3}, {5, 12}, {15, 22}, {25, 36}, {40, 47}, {50, 61}}};

Slot slot_of(std::string_view line, std::string_view word) {
  constexpr std::size_t longest_card = 400;  // Bytes of 80 characters, and to spare.
  const std::size_t before = word.data() - line.data();
  if (before > longest_card) return astray;
  const int first = 1 + count_characters(line.substr(0, before));
  const int last = first + count_characters(word) - 1;
  const auto holds = [&](const auto& columns) { return columns.first <= first && last <= columns.second; };
  return static_cast<Slot>(std::ranges::find_if(layout, holds) - layout.begin());
}

// Up to a comment.
Slot furthest_slot(std::string_view line, const std::vector<std::string_view>& words) {
  Slot furthest = code;
  for (const std::string_view word : words) {
    const Slot slot = slot_of(line, word);
    if (word.starts_with('$') && slot > first_name) break;
    furthest = std::max(furthest, slot);
  }
  return furthest;
}

// A row has a type of one letter, and three types of bound have no value.
Slot last_needed(std::string_view line, std::string_view first) {
  if (slot_of(line, first) != code) return first_number;
  if (first.size() == 1) return first_name;
  const std::string type = upper_case(first);
  return type == "FR" || type == "MI" || type == "PL" || type == "BV" ? second_name : first_number;
}

}  // namespace

void split_at_blanks(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  for (std::size_t start = line.find_first_not_of(blanks); start != std::string_view::npos;
       start = line.find_first_not_of(blanks, start + words.back().size()))
    words.push_back(line.substr(start, line.find_first_of(blanks, start) - start));
}

bool has_spaced_names(std::string_view core) {
  bool has_space = false;
  bool has_value = false;
  std::vector<std::string_view> words;
  while (!core.empty()) {
    const std::string_view line = core.substr(0, core.find('\n'));
    core.remove_prefix(std::min(line.size() + 1, core.size()));
    split_at_blanks(line, words);
    if (!line.starts_with(' ') || words.size() < 2 || words.front() == "*") continue;
    const int written = count(words);
    join_spaced_names(line, words);
    has_space = has_space || count(words) < written;
    const Slot reach = furthest_slot(line, words);
    if (reach == astray || reach < last_needed(line, words.front())) return false;
    has_value = has_value || reach >= first_number;
  }
  return has_space && has_value;
}

void join_spaced_names(std::string_view line, std::vector<std::string_view>& words) {
  if (line.find('\t') != std::string_view::npos) return;
  std::vector<std::string_view> fields;
  Slot last = astray;
  for (const std::string_view word : words) {
    const Slot slot = slot_of(line, word);
    const bool is_name = slot == first_name || slot == second_name || slot == third_name;
    if (is_name && slot == last && !word.starts_with('$') && !fields.back().starts_with('$')) {
      fields.back() = {fields.back().begin(), word.end()};
    } else {
      fields.push_back(word);
    }
    last = slot;
  }
  words = std::move(fields);
}

}  // namespace pfsddp::reader::smps
