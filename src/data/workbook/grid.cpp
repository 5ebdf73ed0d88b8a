#include "data/workbook/grid.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/index.hpp"
#include "base/limits.hpp"
#include "data/workbook/book.hpp"
#include "data/workbook/sheet.hpp"

namespace pfsddp::workbook {
namespace {

void require(std::string_view what, double figure, double limit) {
  if (figure > limit)
    throw Unreadable{
        fmt::format("a sheet has at least {:.0f} {}, and the limit is {:.0f}", figure, what, limit)};
}

}  // namespace

Address address_of(std::string_view name) {
  int column = 0;
  for (; !name.empty() && column <= last_column; name.remove_prefix(1)) {
    const char letter = name.front();
    if (letter == '$') continue;
    const bool is_capital = letter >= 'A' && letter <= 'Z';
    if (!is_capital && (letter < 'a' || letter > 'z')) break;
    column = 26 * column + letter - (is_capital ? 'A' : 'a') + 1;
  }
  return {whole_number(name, last_row), column};
}

Range range_of(std::string_view name) {
  const Address a = address_of(name.substr(0, name.find(':')));
  const Address b = address_of(name.substr(name.find(':') + 1));
  return {{std::min(a.row, b.row), std::min(a.column, b.column)},
          {std::max(a.row, b.row), std::max(a.column, b.column)}};
}

std::string name_of(Address address) {
  std::string letters;
  for (int column = address.column; column > 0; column = (column - 1) / 26)
    letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
  return letters + std::to_string(address.row);
}

void Grid::put(Address address, std::string text) {
  if (text.empty()) return;
  if (address.row < 1 || address.row > last_row || address.column < 1 || address.column > last_column)
    throw Unreadable{"it is damaged (a cell lies outside the sheet)"};
  bytes_ += text.size();
  width_ = std::max(width_, address.column);
  auto& row = rows_.try_emplace(rows_.end(), address.row)->second;
  const auto place = std::ranges::lower_bound(row, address.column, {}, &Entry::column);
  if (place == row.end() || place->column != address.column) {
    row.insert(place, {address.column, std::move(text)});
  } else if (place->text != text) {
    throw Unreadable{fmt::format("it is damaged (cell {} has two values)", name_of(address))};
  }
  require("cells", 1.0 * width_ * count(rows_), limits::table_cells);
  require("bytes of text", static_cast<double>(bytes_), limits::workbook_bytes);
}

template <class Visit>
void Grid::for_rows_of(const Range& range, const Visit& visit) {
  for (auto row = rows_.lower_bound(range.first.row); row != rows_.end() && row->first <= range.last.row;
       ++row)
    visit(row->first, row->second);
}

void Grid::merge(const std::vector<Range>& ranges) {
  std::vector<std::string> values;
  for (const Range& range : ranges) {
    std::string& value = values.emplace_back();
    // A file may keep the values that the other cells had before they were merged.
    for_rows_of(range, [&](int row, std::vector<Entry>& entries) {
      merged_ += std::max(std::min(range.last.column, width_) - range.first.column + 1, 1);
      require("merged cells", merged_, last_row);
      auto first = std::ranges::lower_bound(entries, range.first.column, {}, &Entry::column);
      if (row == range.first.row && first != entries.end() && first->column == range.first.column) {
        value = (first++)->text;
        bytes_ += value.size();
        require("bytes of text", static_cast<double>(bytes_), limits::workbook_bytes);
      }
      entries.erase(first, std::ranges::upper_bound(entries, range.last.column, {}, &Entry::column));
    });
  }
  std::erase_if(rows_, [](const auto& row) { return row.second.empty(); });
  for (int k = 0; k < count(ranges); ++k) {
    const Range& range = ranges[k];
    for_rows_of(range, [&](int row, const std::vector<Entry>&) {
      for (int column = range.first.column; column <= std::min(range.last.column, width_); ++column) {
        const bool continues_text = column > range.first.column && values[k].starts_with('"');
        put({row, column}, continues_text ? std::string(continued_text) : values[k]);
      }
    });
  }
}

std::string Grid::text() const {
  std::string text;
  int line = 1;
  for (const auto& [row, entries] : rows_) {
    text.append(row - line, '\n');
    line = row;
    int column = 1;
    for (const Entry& entry : entries) {
      text.append(entry.column - column, '\t').append(entry.text);
      column = entry.column;
    }
    text.append(width_ - column, '\t');
  }
  return text;
}

}  // namespace pfsddp::workbook
