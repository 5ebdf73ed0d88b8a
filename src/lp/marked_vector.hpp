// A dense vector with a bit for each position that may be nonzero, so that work on it can pass over the
// zeros.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "lp/program.hpp"
#include "lp/tolerances.hpp"

namespace pfsddp::lp {

// A set of small whole numbers.
class Marks {
 public:
  using Word = std::uint64_t;
  static constexpr unsigned width = 64;

  void reset(int size) { words_.assign(size / width + 1, 0); }
  void extend(int size) { words_.resize(size / width + 1); }
  void set(unsigned k) { words_[k / width] |= Word{1} << (k % width); }
  void assign(unsigned k, bool marked) {
    Word& word = words_[k / width];
    word = (word & ~(Word{1} << (k % width))) | static_cast<Word>(marked) << (k % width);
  }

  // These visit members in order. All but the first also visit those that a visit adds further on.
  void for_each(const auto& visit) const {
    for (unsigned w = 0; w < words_.size(); ++w) {
      for (Word left = words_[w]; left != 0; left &= left - 1)
        visit(static_cast<int>(w * width) + std::countr_zero(left));
    }
  }
  void ascend(const Marks& among, const auto& visit) const {
    for (unsigned w = 0; w < words_.size(); ++w) {
      for (Word ahead = among.words_[w]; (words_[w] & ahead) != 0;) {
        const auto bit = static_cast<unsigned>(std::countr_zero(words_[w] & ahead));
        ahead &= ~Word{1} << bit;
        visit(static_cast<int>(w * width + bit));
      }
    }
  }
  void descend(const Marks& among, const auto& visit) const {
    for (auto w = static_cast<unsigned>(words_.size()); w-- > 0;) {
      for (Word ahead = among.words_[w]; (words_[w] & ahead) != 0;) {
        const unsigned bit = width - 1 - std::countl_zero(words_[w] & ahead);
        ahead &= (Word{1} << bit) - 1;
        visit(static_cast<int>(w * width + bit));
      }
    }
  }
  void clear() { std::ranges::fill(words_, 0); }

 private:
  std::vector<Word> words_;
};

class MarkedVector {
 public:
  void reset(int size) {
    values_.assign(size, 0);
    terms_.resize(size + 1);
    marks_.reset(size);
  }

  // The new positions are zero.
  void extend(int size) {
    values_.resize(size);
    terms_.resize(size + 1);
    marks_.extend(size);
  }

  [[nodiscard]] double operator[](int k) const { return values_[k]; }
  [[nodiscard]] const Marks& marks() const { return marks_; }

  void set(int k, double value) {
    values_[k] = value;
    marks_.set(k);
  }
  void add(int k, double value) { set(k, values_[k] + value); }
  void add(std::span<const Term> terms, double factor) {
    for (const Term& term : terms) add(term.column, factor * term.value);
  }

  void multiply(std::span<const double> factors) {
    marks_.for_each([&](int k) { values_[k] *= factors[k]; });
  }

  // The nonzeros, which stay valid until the next call of either. These two are written without branches,
  // which would be mispredicted.
  std::span<const Term> nonzeros() {
    Term* next = terms_.data();
    marks_.for_each([&](int k) {
      *next = {k, values_[k]};
      next += std::abs(values_[k]) > drop_tolerance ? 1 : 0;
    });
    return {terms_.data(), next};
  }
  // Also makes the vector zero.
  std::span<const Term> take_nonzeros() {
    Term* next = terms_.data();
    marks_.for_each([&](int k) {
      const double value = std::exchange(values_[k], 0);
      *next = {k, value};
      next += std::abs(value) > drop_tolerance ? 1 : 0;
    });
    marks_.clear();
    return {terms_.data(), next};
  }

  void clear() {
    marks_.for_each([&](int k) { values_[k] = 0; });
    marks_.clear();
  }

 private:
  std::vector<double> values_;
  Marks marks_;
  std::vector<Term> terms_;
};

}  // namespace pfsddp::lp
