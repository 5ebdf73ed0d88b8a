#include "data/layout.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "base/index.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "data/label.hpp"

namespace pfsddp {
namespace {

// A row as a possible header.
struct Candidate {
  Layout layout{};
  int names = 0;       // Cells that are not empty.
  int numbers = 0;     // Of those.
  int keys = 0;        // Key names that it has, in any letter case.
  bool exact = false;  // It has them all, letter for letter.
  int alike = 0;       // Rows of its length, if that is more than 1.
};

std::string name_in(std::string text) {
  const std::optional<double> number = read_number(text);
  return number ? plain(Label{*number}) : std::move(text);
}

Candidate candidate_of(const Row& row, const RowScanner& scanner, const std::vector<std::string>& key_names) {
  Candidate candidate{{scanner.separator, row, scanner.at}};
  std::set<std::string> exact;
  std::set<std::string> loose;
  for (int k = 0; k < row.used; ++k) {
    const std::string name = name_in(cell_text(scanner.sources, row.cells[k]));
    if (name.empty()) continue;
    ++candidate.names;
    if (read_number(name)) ++candidate.numbers;
    for (const std::string& key : key_names) {
      if (name == key) exact.insert(key);
      if (name.size() <= 3 * key.size() && caseless(name) == caseless(key)) loose.insert(key);
    }
  }
  candidate.keys = count(loose);
  candidate.exact = exact.size() == loose.size();
  return candidate;
}

// A title or a line of export details can hold a key name too, as in `Date,2024-01-31`.
bool displaces(const Candidate& later, const Candidate& earlier) {
  if (earlier.exact)
    return later.names > earlier.names &&
           later.layout.header.cells.size() > earlier.layout.header.cells.size();
  return later.names > earlier.names ||
         (later.names == earlier.names && later.exact && later.numbers == 0 && later.names > 1);
}

std::optional<Candidate> header_with(RowScanner scanner, const std::vector<std::string>& key_names,
                                     int keys) {
  std::vector<Candidate> rows;
  for (Row row; count(rows) <= limits::title_rows && scanner.next(row);) {
    rows.push_back(candidate_of(row, scanner, key_names));
    if (count(row.cells) > limits::table_columns) break;
  }
  std::optional<Candidate> best;
  for (Candidate& row : rows) {
    const auto length = [](const Candidate& other) { return count(other.layout.header.cells); };
    if (row.names > 1) row.alike = static_cast<int>(std::ranges::count(rows, length(row), length));
    if (!best || row.keys > best->keys ||
        (row.keys == best->keys &&
         (row.keys == keys ? keys > 0 && displaces(row, *best) : best->names == 1 && row.alike > 1))) {
      best = row;
    }
  }
  return best;
}

// The value of a line such as `decimal=,` in the text, with whatever follows it. A spreadsheet may quote it.
std::string_view stated(std::string_view text, std::string_view opening) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const std::size_t start = std::min(line.find_first_not_of("\"# \t"), line.size());
    if (line.substr(start).starts_with(opening)) return line.substr(start + opening.size());
  }
  return "";
}

Notation notation_of(std::string_view preamble, Notation given) {
  const std::string_view mark = stated(preamble, "decimal=");
  if (given.decimal == 0 && (mark.starts_with(',') || mark.starts_with('.'))) given.decimal = mark.front();
  if (given.dates == DateOrder::unstated)
    given.dates = date_order_named(stated(preamble, "dates=").substr(0, 3));
  return given;
}

}  // namespace

DateOrder date_order_named(std::string_view name) {
  return name == "dmy" ? DateOrder::day_first : name == "mdy" ? DateOrder::month_first : DateOrder::unstated;
}

std::optional<Layout> find_layout(const Sources& sources, int file, const Expectation& expectation) {
  const std::string_view text = sources.text(file);
  // In order of preference, which decides for a file of one column.
  std::string_view separators = expectation.notation.decimal == ',' ? ";,\t" : ",;\t";
  std::size_t start = 0;
  if (expectation.is_sheet) {
    separators = "\t";
  } else if (text.starts_with("sep=") && text.find('\n') == 5) {
    separators = text.substr(4, 1);
    start = 6;
  }
  const int keys = count(std::set(expectation.key_names.begin(), expectation.key_names.end()));
  const auto merit = [&](const Candidate& candidate) {
    return std::tuple(candidate.keys, candidate.keys == keys && keys > 0 ? 0 : candidate.alike,
                      candidate.names);
  };
  std::optional<Candidate> best;
  for (const char separator : separators) {
    std::optional<Candidate> candidate =
        header_with({sources, file, separator, start}, expectation.key_names, keys);
    if (!candidate) return std::nullopt;
    if (!best || merit(*candidate) > merit(*best)) best = std::move(candidate);
  }
  best->layout.notation = notation_of(text.substr(0, best->layout.header.span().begin), expectation.notation);
  return std::move(best->layout);
}

}  // namespace pfsddp
