// An ordered set of tuples of one length, with look-up in constant time.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.hpp"
#include "data/label.hpp"

namespace pfsddp {

class TupleSet {
 public:
  explicit TupleSet(int width = 1) : width_(width) {}

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int size() const { return size_; }
  Tuple operator[](int position) const {
    return Tuple(labels_).subspan(static_cast<std::size_t>(position) * width_, width_);
  }

  [[nodiscard]] std::optional<int> find(Tuple tuple) const;

  struct Insertion {
    int position = 0;
    bool is_new = false;
  };
  Insertion insert(Tuple tuple);

 private:
  static constexpr int vacant = -1;

  [[nodiscard]] std::size_t slot_of(Tuple tuple) const;

  int width_;
  int size_ = 0;
  std::vector<Label> labels_;
  std::vector<int> slots_ =
      std::vector<int>(4, vacant);  // Open addressing; a power of two, at most half full.
};

using SharedSet = std::shared_ptr<const TupleSet>;

// `{1, 2, ..., 12}`: enough of the set to recognise it.
std::string sketch(const TupleSet& set);

// Makes the help name what `missing` was probably meant to be, if a member is near.
void suggest_member(Diagnostic& diagnostic, Tuple missing, const TupleSet& set);

}  // namespace pfsddp
