// The cells of a sheet that hold something, and the text that they make.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pfsddp::workbook {

inline constexpr int last_row = 1'048'576;
inline constexpr int last_column = 16'384;

// Both from 1.
struct Address {
  int row = 0;
  int column = 0;
};

// `first` is the top left cell.
struct Range {
  Address first{};
  Address last{};
};

// From `B7` and `B7:C9`. Some programs write `b7` or `$B$7`.
Address address_of(std::string_view name);
Range range_of(std::string_view name);

// `B7`.
std::string name_of(Address address);

class Grid {
 public:
  // `text` is as in Sheet::text.
  void put(Address address, std::string text);

  // Gives all cells of each range the value of its first, which is the one that a spreadsheet shows. A row
  // that has no value of its own stays empty, since it only makes the row above it taller.
  void merge(const std::vector<Range>& ranges);

  [[nodiscard]] std::string text() const;

 private:
  struct Entry {
    int column = 0;
    std::string text{};
  };

  template <class Visit>
  void for_rows_of(const Range& range, const Visit& visit);

  std::map<int, std::vector<Entry>> rows_;
  int width_ = 0;
  std::size_t bytes_ = 0;
  double merged_ = 0;
};

}  // namespace pfsddp::workbook
