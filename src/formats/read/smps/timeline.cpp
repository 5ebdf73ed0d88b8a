#include "formats/read/smps/timeline.hpp"

#include <algorithm>

#include "base/limits.hpp"

namespace pfsddp::reader::smps {
namespace {

constexpr int unlisted = -1;

class TimeReader {
 public:
  TimeReader(const File& file, const Core& core, DiagnosticLog& log)
      : file_(file), core_(core), record_(file, core.spaced_names, log) {
    time_.of_row.assign(core.rows.size(), unlisted);
    time_.of_column.assign(core.columns.size(), unlisted);
  }

  Timeline read() && {
    while (record_.next()) {
      if (record_.is_header()) {
        begin_section();
      } else if (record_.section() == "ROWS") {
        read_member(core_.row_names, time_.of_row, "row");
      } else if (record_.section() == "COLUMNS") {
        read_member(core_.column_names, time_.of_column, "column");
      } else {
        read_period();
      }
    }
    time_.lacks_endata = record_.lacks_endata();
    if (time_.lacks_endata && time_.periods.size() < 2) record_.refuse_as_cut("it has only one period");
    record_.accept_ending();
    if (time_.periods.size() == 0) refuse(flaw::empty, {file_.name}, "periods");
    if (is_explicit_) {
      check_all_listed();
    } else {
      fill(time_.of_row, first_rows_);
      fill(time_.of_column, first_columns_);
    }
    return std::move(time_);
  }

 private:
  void begin_section() {
    const std::string& section = record_.section();
    if (section == "PERIODS" && time_.periods.size() == 0) {
      const std::string form = record_.word(1);
      if (form == "NETWORK" || form == "MIXED")
        refuse(flaw::unsupported, record_.place(1), "the form", record_[1], "LP, IMPLICIT, EXPLICIT");
      is_explicit_ = form == "EXPLICIT";
    } else if (!is_explicit_ || (section != "ROWS" && section != "COLUMNS")) {
      record_.refuse_section("PERIODS once; after `PERIODS EXPLICIT`, also ROWS and COLUMNS");
    }
  }

  void read_period() {
    record_.require(record_.size() == (is_explicit_ ? 1 : 3),
                    is_explicit_ ? "a period" : "a column, a row and a period");
    const int name = record_.size() - 1;
    if (!time_.periods.add(record_[name]).is_new)
      refuse(flaw::repeated, record_.place(name), "period", record_[name]);
    check_growing(time_.periods.size(), limits::stages, "stages", record_.place());
    if (is_explicit_) return;
    const int column = record_.look_up(0, core_.column_names, "column");
    const int row = record_.look_up(1, core_.row_names, "row");
    // Whatever the first period names, such as an objective that is listed last, it starts at the top.
    const bool is_first = first_rows_.empty();
    if (!is_first && (column < first_columns_.back() || row < first_rows_.back()))
      refuse(flaw::period_order, record_.place(name), record_[name]);
    first_columns_.push_back(column);
    first_rows_.push_back(is_first && row == core_.objective ? 0 : row);
  }

  void read_member(const NameTable& names, std::vector<int>& periods, std::string_view what) const {
    record_.require(record_.size() == 2, "a name and a period");
    int& period = periods[record_.look_up(0, names, what)];
    if (period != unlisted) refuse(flaw::repeated, record_.place(), what, record_[0]);
    period = record_.look_up(1, time_.periods, "period");
  }

  // A period that starts where the next does is empty.
  static void fill(std::vector<int>& periods, const std::vector<int>& starts) {
    for (int k = 0; k < count(periods); ++k)
      periods[k] = std::max(0, static_cast<int>(std::ranges::upper_bound(starts, k) - starts.begin()) - 1);
  }

  void check_all_listed() const {
    for (int i = 0; i < count(core_.rows); ++i) {
      if (time_.of_row[i] == unlisted && core_.rows[i].type != 'N')
        refuse(flaw::no_period, core_.rows[i].origin, "row", core_.row_names[i]);
    }
    for (int j = 0; j < count(core_.columns); ++j) {
      if (time_.of_column[j] == unlisted)
        refuse(flaw::no_period, core_.columns[j].origin, "column", core_.column_names[j]);
    }
  }

  const File& file_;
  const Core& core_;
  Records record_;
  Timeline time_;
  bool is_explicit_ = false;
  std::vector<int> first_rows_, first_columns_;  // By period.
};

}  // namespace

Timeline read_timeline(const File& file, const Core& core, DiagnosticLog& log) {
  return TimeReader(file, core, log).read();
}

}  // namespace pfsddp::reader::smps
