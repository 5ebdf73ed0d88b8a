#include "data/tuple_set.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <utility>

#include "base/diagnostic_log.hpp"
#include "base/index.hpp"

namespace pfsddp {
namespace {

std::uint64_t hash_of(Tuple tuple) {
  std::uint64_t hash = 0;
  for (const Label& label : tuple) {
    // Adding 0 turns -0 into the 0 that it equals.
    hash ^= std::bit_cast<std::uint64_t>(label.number + 0.0) ^ std::bit_cast<std::uintptr_t>(label.text);
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 29) * 0xBF58476D1CE4E5B9;
  }
  return hash ^ hash >> 32;
}

}  // namespace

TupleSet TupleSet::range(double first, int size) {
  TupleSet set(1, size, [first, size] {
    std::vector<Label> labels(size);
    for (int k = 0; k < size; ++k) labels[k].number = first + k;
    return labels;
  });
  set.range_start_ = first;
  return set;
}

void TupleSet::store_members() const {
  labels_ = std::exchange(fill_, nullptr)();
  assert(labels_.size() == static_cast<std::size_t>(size_) * width_);
}

void TupleSet::hash_members() const {
  slots_.assign(std::bit_ceil(2 * static_cast<std::size_t>(size_) + 2), vacant);
  for (int member = 0; member < size_; ++member) slots_[slot_of((*this)[member])] = member;
}

std::size_t TupleSet::slot_of(Tuple tuple) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = hash_of(tuple) & mask;
  while (slots_[slot] != vacant && !std::ranges::equal((*this)[slots_[slot]], tuple))
    slot = (slot + 1) & mask;
  return slot;
}

std::optional<int> TupleSet::find(Tuple tuple) const {
  if (slots_.empty()) hash_members();
  const int position = slots_[slot_of(tuple)];
  return position == vacant ? std::nullopt : std::optional(position);
}

TupleSet::Insertion TupleSet::insert(Tuple tuple) {
  assert(count(tuple) == width_);
  if (slots_.empty()) hash_members();
  int& position = slots_[slot_of(tuple)];
  if (position != vacant) return {position, false};
  position = size_++;
  labels_.insert(labels_.end(), tuple.begin(), tuple.end());
  if (2 * size_ > count(slots_)) hash_members();
  return {size_ - 1, true};
}

std::string sketch(const TupleSet& set) {
  constexpr int shown = 5;
  std::string text;
  for (int member = 0; member < std::min(set.size(), shown); ++member) {
    text += (member > 0 ? ", " : "") + spelled(set[member]);
  }
  if (set.size() > shown) text += (set.size() > shown + 1 ? ", ..., " : ", ") + spelled(set[set.size() - 1]);
  return '{' + text + '}';
}

void suggest_member(Diagnostic& diagnostic, Tuple missing, const TupleSet& set) {
  for (int part = 0; part < set.width(); ++part) {
    TupleSet known;
    for (int member = 0; member < set.size(); ++member) known.insert(set[member].subspan(part, 1));
    if (known.find(missing.subspan(part, 1))) continue;
    const std::string wanted = plain(missing[part]);
    std::vector<std::string> texts;
    for (int member = 0; member < known.size(); ++member) {
      const Label& label = known[member].front();
      if (plain(label) == wanted) {
        diagnostic.help = phrase(hint::text_or_number, spelled(label));
        return;
      }
      if (label.text != nullptr) texts.push_back(*label.text);
    }
    if (missing[part].text != nullptr && suggest(diagnostic, wanted, texts)) return;
  }
}

}  // namespace pfsddp
