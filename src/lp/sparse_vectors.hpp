// A sparse matrix by columns or by rows, and the change from one to the other.
#pragma once

#include <span>
#include <vector>

#include "lp/program.hpp"

namespace pfsddp::lp {

// Sparse vectors, end to end. In a column, a term's `column` is its row.
struct SparseVectors {
  std::vector<int> start{0};
  std::vector<Term> terms{};

  [[nodiscard]] int size() const { return count(start) - 1; }
  [[nodiscard]] std::span<const Term> operator[](int k) const {
    return {terms.data() + start[k], terms.data() + start[k + 1]};
  }
  void clear() {
    start.resize(1);
    terms.clear();
  }
  void end_vector() { start.push_back(count(terms)); }
};

// The other orientation of a matrix, in which there are `size` vectors. Zeros are dropped.
void transpose(std::span<const int> start, std::span<const Term> terms, int size, SparseVectors& result);

}  // namespace pfsddp::lp
