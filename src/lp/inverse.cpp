#include "lp/inverse.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lp/tolerances.hpp"
#include "lp/vectorized.hpp"

namespace pfsddp::lp {
namespace {

// Rows are padded to whole vectors of this many numbers.
constexpr int width = 8;

int padded(int size) {
  return (size + width - 1) / width * width;
}

// Each lane is summed alone, so that every instruction set gives the same bits.
[[gnu::always_inline]] inline double dot(const double* left, const double* right, int length) {
  std::array<double, width> sums{};
  for (int first = 0; first < length; first += width) {
#pragma omp simd
    for (int i = 0; i < width; ++i) sums[i] += left[first + i] * right[first + i];
  }
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

PFSDDP_VECTORIZED void multiply(const double* numbers, int stride, std::span<const double> column,
                                std::span<double> result) {
  for (int p = 0; p < count(result); ++p) result[p] = dot(numbers + p * stride, column.data(), count(column));
}

PFSDDP_VECTORIZED void eliminate(double* numbers, int stride, int place, std::span<const double> entering) {
  const int length = padded(count(entering));
  double* pivot_row = numbers + place * stride;
  const double scale = 1 / entering[place];
  for (int i = 0; i < length; ++i) pivot_row[i] *= scale;
  for (int p = 0; p < count(entering); ++p) {
    const double factor = entering[p];
    if (p == place || factor == 0) continue;
    double* row = numbers + p * stride;
    for (int first = 0; first < length; first += width) {
#pragma omp simd
      for (int i = first; i < first + width; ++i) row[i] -= factor * pivot_row[i];
    }
  }
}

}  // namespace

void Inverse::make_room(int rows) {
  if (rows <= stride_) return;
  const int stride = padded(rows);
  std::vector<double> numbers(static_cast<std::size_t>(stride) * stride);
  for (int p = 0; p < size_; ++p) std::ranges::copy(row(p), numbers.begin() + p * stride);
  numbers_ = std::move(numbers);
  stride_ = stride;
}

void Inverse::reset(int rows) {
  make_room(rows);
  size_ = rows;
  std::ranges::fill(numbers_, 0);
  for (int p = 0; p < rows; ++p) numbers_[p * stride_ + p] = -1;
}

void Inverse::times_sparse(std::span<const Term> column, std::vector<double>& result) const {
  result.resize(size_);
  for (int p = 0; p < size_; ++p) {
    double sum = 0;
    for (const Term& term : column) sum += numbers_[p * stride_ + term.column] * term.value;
    result[p] = std::abs(sum) > drop_tolerance ? sum : 0;
  }
}

void Inverse::times(std::vector<double>& column, std::vector<double>& result) const {
  column.resize(padded(size_));
  result.resize(size_);
  multiply(numbers_.data(), stride_, column, result);
}

double Inverse::squared_norm(int place) const {
  const double* const entries = &numbers_[place * stride_];
  return dot(entries, entries, padded(size_));
}

void Inverse::pivot(int place, std::span<const double> entering) {
  eliminate(numbers_.data(), stride_, place, entering);
}

// [B 0; a -1] has the inverse [B^-1 0; a B^-1 -1].
void Inverse::add_row(std::span<const Term> on_basis) {
  make_room(size_ + 1);
  double* last = &numbers_[size_ * stride_];
  for (const Term& term : on_basis) {
    const std::span<const double> source = row(term.column);
    for (int i = 0; i < size_; ++i) last[i] += term.value * source[i];
  }
  last[size_++] = -1;
}

void Inverse::remove_row(int row, int place) {
  --size_;
  const auto start = [&](int p) { return numbers_.begin() + p * stride_; };
  if (place != size_) std::copy_n(start(size_), stride_, start(place));
  std::fill_n(start(size_), stride_, 0);
  for (int p = 0; p < size_; ++p) *std::copy(start(p) + row + 1, start(p) + size_ + 1, start(p) + row) = 0;
}

}  // namespace pfsddp::lp
