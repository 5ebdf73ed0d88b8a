#include "lp/sparse_vectors.hpp"

#include <numeric>

namespace pfsddp::lp {

void transpose(std::span<const int> start, std::span<const Term> terms, int size, SparseVectors& result) {
  result.start.assign(size + 2, 0);
  for (const Term& term : terms) result.start[term.column + 2] += term.value != 0 ? 1 : 0;
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  result.terms.resize(result.start.back());
  for (int i = 0; i + 1 < count(start); ++i) {
    for (int k = start[i]; k < start[i + 1]; ++k) {
      if (terms[k].value != 0) result.terms[result.start[terms[k].column + 1]++] = {i, terms[k].value};
    }
  }
  result.start.pop_back();
}

}  // namespace pfsddp::lp
