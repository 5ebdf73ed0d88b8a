#include "report/csv/quantiles.hpp"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <system_error>

#include "base/index.hpp"

namespace pfsddp::report {
namespace {

constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63;

// Repeats `call`, a read or a write, until all the bytes are transferred.
template <class Call>
void transfer(std::size_t bytes, const Call& call) {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t moved = call(done, bytes - done);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) throw std::system_error(moved < 0 ? errno : EIO, std::generic_category());
    done += moved;
  }
}

// A little less than the share, so that five weights of 0.01 reach 5% however their sum rounds.
double needed_weight(int k, double total) {
  return total * (quantile_percents.at(k) / 100.0 - 1e-10);
}

// An integer that sorts as the number does.
std::uint64_t key_of(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(value);
  return (bits & sign_bit) != 0 ? ~bits : bits | sign_bit;
}

double number_of(std::uint64_t key) {
  return std::bit_cast<double>((key & sign_bit) != 0 ? key ^ sign_bit : ~key);
}

struct Weighted {
  double value = 0;
  double weight = 0;
};

Quantiles sorted_quantiles(std::span<Weighted> points, double total) {
  std::ranges::sort(points, {}, &Weighted::value);
  Quantiles quantiles{};
  int at = 0;
  double reached = points.front().weight;
  for (int k = 0; k < count(quantiles); ++k) {
    while (reached < needed_weight(k, total) && at + 1 < count(points)) reached += points[++at].weight;
    quantiles.at(k) = points[at].value;
  }
  return quantiles;
}

}  // namespace

QuantileSpill::QuantileSpill(std::FILE* file, int series, int room)
    : descriptor_(fileno(file)),
      series_(series),
      room_(room),
      block_size_(std::max(1, room / (series + 1))),
      block_(static_cast<std::size_t>(block_size_) * (series + 1)),
      varies_(series) {}

void QuantileSpill::add(double weight, std::span<const double> values) {
  if (scenarios_ == 0) first_.assign(values.begin(), values.end());
  const std::int64_t slot = scenarios_++ % block_size_;
  total_weight_ += weight;
  block_[slot] = weight;
  for (int k = 0; k < series_; ++k) {
    block_[(k + 1) * block_size_ + slot] = values[k];
    if (values[k] != first_[k]) varies_[k] = true;
  }
  if (slot + 1 == block_size_) flush();
}

void QuantileSpill::flush() {
  const std::int64_t size = size_of(blocks_++);
  // The last block may be short. Its rows are then moved together.
  for (int row = 1; size < block_size_ && row <= series_; ++row) {
    std::copy_n(block_.begin() + row * block_size_, size, block_.begin() + row * size);
  }
  const std::span bytes = std::as_bytes(std::span(block_).first(size * (series_ + 1)));
  transfer(bytes.size(),
           [&](std::size_t done, std::size_t left) { return write(descriptor_, &bytes[done], left); });
}

std::int64_t QuantileSpill::size_of(std::int64_t block) const {
  return std::min<std::int64_t>(block_size_, scenarios_ - block * block_size_);
}

void QuantileSpill::read(std::int64_t block, int first_row, int rows, std::vector<double>& numbers) const {
  numbers.resize(size_of(block) * rows);
  const std::size_t start =
      sizeof(double) * (block * block_size_ * (series_ + 1) + first_row * size_of(block));
  const std::span bytes = std::as_writable_bytes(std::span(numbers));
  transfer(bytes.size(), [&](std::size_t done, std::size_t left) {
    return pread(descriptor_, &bytes[done], left, static_cast<off_t>(start + done));
  });
}

// As many whole series at a time as there is room for.
void QuantileSpill::sort_in_memory(std::vector<Quantiles>& quantiles) const {
  const int at_once = static_cast<int>(room_ / (2 * scenarios_));
  std::vector<Weighted> points;
  std::vector<double> weights;
  std::vector<double> values;
  for (int first = 0; first < series_;) {
    if (!varies_[first]) {
      ++first;
      continue;
    }
    const int rows = std::min(at_once, series_ - first);
    points.resize(rows * scenarios_);
    for (std::int64_t block = 0; block < blocks_; ++block) {
      read(block, 0, 1, weights);
      read(block, first + 1, rows, values);
      for (int row = 0; row < rows; ++row) {
        for (int k = 0; k < count(weights); ++k) {
          points[row * scenarios_ + block * block_size_ + k] = {values[row * count(weights) + k], weights[k]};
        }
      }
    }
    for (int row = 0; row < rows; ++row, ++first) {
      if (!varies_[first]) continue;
      quantiles[first] =
          sorted_quantiles(std::span(points).subspan(row * scenarios_, scenarios_), total_weight_);
    }
  }
}

// For a series too long to hold. Each pass over it settles one more byte of every quantile's key.
Quantiles QuantileSpill::select_on_disk(int series) const {
  struct Search {
    std::uint64_t key = 0;
    double below = 0;                  // The weight of the values under all that start as `key` does.
    std::array<double, 256> weight{};  // Of those that do, by their next byte.
  };
  std::array<Search, quantile_percents.size()> searches{};
  std::vector<double> weights;
  std::vector<double> values;
  for (int shift = 56; shift >= 0; shift -= 8) {
    for (std::int64_t block = 0; block < blocks_; ++block) {
      read(block, 0, 1, weights);
      read(block, series + 1, 1, values);
      for (int k = 0; k < count(values); ++k) {
        const std::uint64_t start = key_of(values[k]) >> shift;
        for (Search& search : searches) {
          if (start >> 8 == search.key) search.weight.at(start & 0xff) += weights[k];
        }
      }
    }
    for (int k = 0; k < count(searches); ++k) {
      Search& search = searches.at(k);
      int last = count(search.weight) - 1;
      while (last > 0 && search.weight.at(last) == 0) --last;
      int byte = 0;
      while (byte < last && search.below + search.weight.at(byte) < needed_weight(k, total_weight_)) {
        search.below += search.weight.at(byte++);
      }
      search = {search.key << 8 | byte, search.below};
    }
  }
  Quantiles quantiles{};
  std::ranges::transform(searches, quantiles.begin(), number_of, &Search::key);
  return quantiles;
}

std::vector<Quantiles> QuantileSpill::finish() {
  if (scenarios_ % block_size_ != 0) flush();
  block_ = std::vector<double>();
  std::vector<Quantiles> quantiles(series_);
  for (int k = 0; k < series_; ++k) quantiles[k].fill(first_[k]);
  if (2 * scenarios_ <= room_) {
    sort_in_memory(quantiles);
    return quantiles;
  }
  for (int k = 0; k < series_; ++k) {
    if (varies_[k]) quantiles[k] = select_on_disk(k);
  }
  return quantiles;
}

}  // namespace pfsddp::report
