#include "formats/read/smps/core.hpp"

#include <cmath>
#include <map>

#include "base/text.hpp"
#include "formats/read/limits.hpp"
#include "formats/read/smps/fixed_columns.hpp"

namespace pfsddp::reader::smps {
namespace {

class CoreReader {
 public:
  CoreReader(const File& file, DiagnosticLog& log)
      : file_(file),
        core_{.spaced_names = has_spaced_names(file.text)},
        record_(file, core_.spaced_names, log),
        log_(log) {}

  Core read() && {
    while (record_.next()) {
      if (record_.is_header()) {
        begin_section();
      } else {
        (this->*read_record_)();
      }
    }
    if (record_.lacks_endata() && (!has_rhs_ || core_.columns.empty()))
      record_.refuse_as_cut("it has no `RHS` section");
    record_.accept_ending();
    choose_objective();
    if (const std::optional<Place>& remark = record_.remark_on_maximum(); remark && !has_sense_)
      warn(log_, flaw::sense_in_remark, *remark);
    if (core_.columns.empty()) refuse(flaw::empty, {file_.name}, "columns");
    for (int j = 0; j < count(core_.columns); ++j) {
      Column& column = core_.columns[j];
      if (column.lower || column.upper >= 0) continue;
      warn(log_, flaw::negative_upper, column.origin, core_.column_names[j]);
      column.lower = -infinity;
    }
    bound_integers();
    return std::move(core_);
  }

 private:
  using RecordReader = void (CoreReader::*)();

  void begin_section() {
    const std::map<std::string_view, RecordReader> readers{
        {"ROWS", &CoreReader::read_row},         {"COLUMNS", &CoreReader::read_column},
        {"RHS", &CoreReader::read_vector},       {"RANGES", &CoreReader::read_vector},
        {"BOUNDS", &CoreReader::read_bound},     {"OBJSENSE", &CoreReader::read_sense},
        {"OBJNAME", &CoreReader::read_objective}};
    const auto reader = readers.find(record_.section());
    if (reader == readers.end())
      record_.refuse_section("OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS");
    read_record_ = reader->second;
    between_markers_ = false;
    has_rhs_ = has_rhs_ || record_.section() == "RHS";
    if (record_.size() > 1 && record_.section().starts_with("OBJ")) (this->*read_record_)();
  }

  void read_sense() {
    const std::string sense = record_.word(record_.size() - 1);
    const bool maximize = sense == "MAX" || sense == "MAXIMIZE";
    record_.require(maximize || sense == "MIN" || sense == "MINIMIZE", "`MAX` or `MIN`");
    core_.sense = maximize ? Sense::maximize : Sense::minimize;
    has_sense_ = true;
  }

  void read_objective() {
    objective_name_ = record_[record_.size() - 1];
    objective_place_ = record_.place(record_.size() - 1);
  }

  void choose_objective() {
    for (int i = 0; i < count(core_.rows); ++i) {
      if (core_.rows[i].type != 'N' || (!objective_name_.empty() && core_.row_names[i] != objective_name_))
        continue;
      core_.objective = i;
      return;
    }
    if (objective_name_.empty()) refuse(flaw::empty, {file_.name}, "objective, which is a row of type N");
    refuse(flaw::unknown_name, objective_place_, "row of type N called", objective_name_);
  }

  // A column between markers that no bound names is binary, as in the first programs to read MPS.
  void bound_integers() {
    std::vector<int> binary;
    for (int j = 0; j < count(core_.columns); ++j) {
      Column& column = core_.columns[j];
      if (!column.is_integer || column.has_bound) continue;
      column.upper = 1;
      binary.push_back(j);
    }
    if (binary.empty()) return;
    warn(log_, flaw::taken_as_binary, core_.columns[binary.front()].origin,
         core_.column_names[binary.front()],
         binary.size() == 1 ? "" : fmt::format(", like {} more", binary.size() - 1));
  }

  void check_size() const {
    check_growing(count(core_.rows) + count(core_.columns), limits::imported_names, "rows and columns",
                  record_.place());
  }

  void read_row() {
    record_.drop_comment(2, core_.row_names);
    record_.require(record_.size() == 2, "a type and a row's name");
    const std::string type = record_.word(0);
    if (type != "N" && type != "E" && type != "L" && type != "G")
      refuse(flaw::unsupported, record_.place(), "the row type", record_[0], "N, E, L, G");
    if (!core_.row_names.add(record_[1]).is_new) refuse(flaw::repeated, record_.place(1), "row", record_[1]);
    core_.rows.push_back({type.front(), record_.place(1)});
    check_size();
  }

  // Some files put the type of a special ordered set before the marker's name.
  bool read_marker() {
    const auto is_marker = [&](int field) {
      return record_.word(field) == "MARKER" && !core_.row_names.find(record_[field]);
    };
    if (!is_marker(1) && !is_marker(2)) return false;
    const int field = is_marker(1) ? 2 : 3;
    record_.require(record_.size() > field, "a name, `'MARKER'`, and `'INTORG'` or `'INTEND'`");
    const std::string kind = record_.word(field);
    if (kind != "INTORG" && kind != "INTEND")
      refuse(flaw::unsupported, record_.place(field), "the marker", record_[field], "'INTORG', 'INTEND'");
    between_markers_ = kind == "INTORG";
    return true;
  }

  void read_column() {
    if (read_marker()) return;
    record_.drop_comment(3, core_.row_names);
    record_.require(record_.size() == 3 || record_.size() == 5,
                    "a column, and one or two rows with a value each");
    const auto [column, is_new] = core_.column_names.add(record_[0]);
    if (is_new) core_.columns.push_back({record_.place()});
    if (between_markers_) core_.columns[column].is_integer = true;
    check_size();
    for (int field = 1; field < record_.size(); field += 2) {
      core_.coefficients.push_back({record_.look_up(field, core_.row_names, "row"), column,
                                    record_.coefficient(field + 1), record_.place(field)});
    }
  }

  // A section may hold several vectors to choose from.
  bool is_first_vector(Vectors& vectors, int field) {
    if (vectors.first.empty()) vectors.first = record_[field];
    if (vectors.first == record_[field]) return true;
    vectors.others.emplace(record_[field]);
    warn(log_, flaw::not_read, record_.place(field), fmt::format("the vector `{}`", record_[field]),
         flaw::first_vector);
    return false;
  }

  // The vector's name may be left out.
  void read_vector() {
    const bool is_rhs = record_.section() == "RHS";
    record_.drop_comment(3, core_.row_names);
    record_.require(record_.size() >= 2 && record_.size() <= 5,
                    "a name, and one or two rows with a value each");
    const int first = record_.size() % 2;
    if (first == 1 && !is_first_vector(is_rhs ? core_.rhs : core_.ranges, 0)) return;
    for (int field = first; field < record_.size(); field += 2) {
      Row& row = core_.rows[record_.look_up(field, core_.row_names, "row")];
      const double value = record_.number(field + 1);
      if (is_rhs ? row.rhs != 0 && row.rhs != value : row.range.value_or(value) != value)
        refuse(flaw::repeated, record_.place(field), is_rhs ? "right-hand side of" : "range of",
               record_[field]);
      if (is_rhs) {
        row.rhs = value;
      } else {
        row.range = value;
      }
    }
  }

  void read_bound() {
    const std::string type = record_.word(0);
    const bool sets_lower = type == "LO" || type == "LI" || type == "FX";
    const bool sets_upper = type == "UP" || type == "UI" || type == "FX";
    if (!sets_lower && !sets_upper && type != "FR" && type != "MI" && type != "PL" && type != "BV")
      refuse(flaw::unsupported, record_.place(), "the bound type", record_[0],
             "UP, LO, FX, FR, MI, PL, BV, LI, UI");
    record_.drop_comment(4, core_.column_names);
    const int least = sets_lower || sets_upper ? 3 : 2;  // Without the vector's name.
    record_.require(record_.size() >= least && record_.size() <= 4, "a type, a name, a column and a value");
    // `BV` may have a value, which says nothing.
    const bool has_idle_value = type == "BV" && record_.size() == 3 && core_.column_names.find(record_[1]) &&
                                !core_.column_names.find(record_[2]) && read_number(record_[2]);
    const int field = record_.size() == least || has_idle_value ? 1 : 2;
    if (field == 2 && !is_first_vector(core_.bounds, 1)) return;
    Column& column = core_.columns[record_.look_up(field, core_.column_names, "column")];
    column.has_bound = true;
    if (type == "BV" || type == "LI" || type == "UI") column.is_integer = true;
    if (sets_lower || type == "BV") column.lower = sets_lower ? record_.number(field + 1) : 0;
    if (sets_upper || type == "BV") column.upper = sets_upper ? record_.number(field + 1) : 1;
    if (type == "MI" || type == "FR") column.lower = -infinity;
    if (type == "PL" || type == "FR") column.upper = infinity;
  }

  const File& file_;
  Core core_;
  Records record_;
  DiagnosticLog& log_;
  bool has_sense_ = false;
  bool has_rhs_ = false;
  bool between_markers_ = false;
  RecordReader read_record_ = nullptr;
  std::string_view objective_name_;
  Place objective_place_;
};

}  // namespace

// A range R widens L downwards and G upwards by |R|, and E to the side of its sign.
double Row::lower() const {
  if (type == 'L') return range ? rhs - std::abs(*range) : -infinity;
  return type == 'E' ? rhs + std::min(0.0, range.value_or(0)) : rhs;
}

double Row::upper() const {
  if (type == 'G') return range ? rhs + std::abs(*range) : infinity;
  return type == 'E' ? rhs + std::max(0.0, range.value_or(0)) : rhs;
}

Core read_core(const File& file, DiagnosticLog& log) {
  return CoreReader(file, log).read();
}

}  // namespace pfsddp::reader::smps
