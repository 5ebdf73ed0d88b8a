// Exact quantiles of many series, in memory that does not grow with the number of scenarios.
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <span>
#include <vector>

namespace pfsddp::report {

inline constexpr std::array quantile_percents{5, 25, 50, 75, 95};

// For each percentage, the least value that the scenarios of that much weight do not exceed.
using Quantiles = std::array<double, quantile_percents.size()>;

// Spills the numbers to a file, in blocks of scenarios that lie series by series. Throws std::system_error if
// the file cannot be written or read.
class QuantileSpill {
 public:
  // `file` is empty, and open for both. About `room` numbers are held at a time, and never less than a
  // scenario.
  QuantileSpill(std::FILE* file, int series, int room = 1 << 19);

  void add(double weight, std::span<const double> values);

  // One for each series. Call it once, after at least one add().
  std::vector<Quantiles> finish();

 private:
  void flush();
  [[nodiscard]] std::int64_t size_of(std::int64_t block) const;
  void read(std::int64_t block, int first_row, int rows, std::vector<double>& numbers) const;
  void sort_in_memory(std::vector<Quantiles>& quantiles) const;
  [[nodiscard]] Quantiles select_on_disk(int series) const;

  int descriptor_;
  int series_;
  int room_;
  int block_size_;              // In scenarios.
  std::vector<double> block_;   // A row of weights, then a row for each series.
  std::vector<double> first_;   // The first scenario's values.
  std::vector<bool> varies_;    // By series. A constant one is not read back.
  std::int64_t scenarios_ = 0;  // Added so far.
  std::int64_t blocks_ = 0;     // Written so far.
  double total_weight_ = 0;
};

}  // namespace pfsddp::report
