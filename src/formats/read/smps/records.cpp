#include "formats/read/smps/records.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/characters.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "formats/read/input/letters.hpp"
#include "formats/read/limits.hpp"
#include "formats/read/smps/fixed_columns.hpp"

namespace pfsddp::reader::smps {
namespace {

constexpr std::size_t name_indent = 4;  // Where the fixed format puts a record's first name.
constexpr std::size_t longest_excerpt = 400;

// Those of all three files, supported or not.
bool is_section(std::string_view word) {
  constexpr auto sections = std::to_array<std::string_view>(
      {"ROWS",      "COLUMNS", "RHS",      "RANGES",   "BOUNDS",   "OBJSENSE", "OBJNAME", "ENDATA", "SOS",
       "QUADOBJ",   "QMATRIX", "QSECTION", "QCMATRIX", "ARCS",     "PERIODS",  "INDEP",   "BLOCKS", "NODES",
       "SCENARIOS", "DISTRIB", "SIMPLE",   "ROBUST",   "PLINQUAD", "CHANCE",   "ICC"});
  return std::ranges::find(sections, word) != sections.end();
}

// Fortran writes an exponent with a `D`.
std::optional<double> number_in(std::string_view field) {
  if (const std::optional<double> number = read_number(field)) return number;
  std::string text = upper_case(field);
  std::ranges::replace(text, 'D', 'E');
  return read_number(text);
}

}  // namespace

bool Records::next_line() {
  while (!rest_.empty()) {
    line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
    ++line_number_;
    if (section_.empty()) note_maximum();
    if (line_.find_first_not_of(blanks) == std::string_view::npos || line_.front() == '*') continue;
    const Place here{file_.name, line_number_};
    check_limit(static_cast<double>(line_.size()), limits::token_bytes, "bytes in one line", here);
    split_at_blanks(line_, fields_);
    if (is_comment()) continue;
    check_growing(++records_, limits::smps_records, "records", here);
    return true;
  }
  return false;
}

// Only a `*` in the first column is sure to start one. Further right, it may begin a record's first name.
bool Records::is_comment() const {
  if (!fields_[0].starts_with('*')) return false;
  if (section_.empty() || fields_[0].find_first_not_of('*') == std::string_view::npos) return true;
  if (section_ == "PERIODS") return size() != 3;
  return size() < 3 || size() > 5 || !number_in(fields_[2]);
}

// Some programs write OBJSENSE above it.
bool Records::is_title() const {
  if (section_ == "OBJSENSE") return word(0) == "NAME";
  return records_ == 1 && (word(0) == "NAME" || word(0) == "TIME" || word(0) == "STOCH");
}

void Records::note_maximum() {
  std::string text = upper_case(line_.substr(0, longest_excerpt));
  std::erase(text, ' ');
  if (text.starts_with("*SENSE:MAX") || (text.starts_with("NAME") && text.find("(MAX") != std::string::npos))
    remark_on_maximum_ = Place{file_.name, line_number_};
}

// Indentation does not settle it: some files indent their headers, and some do not indent their data.
bool Records::looks_like_header() const {
  const std::size_t indent = line_.front() == '\t' ? name_indent : line_.find_first_not_of(blanks);
  if (indent >= name_indent && size() > 1) return false;
  const std::string first = word(0);
  const bool has_number = std::any_of(fields_.begin() + 1, fields_.end(), number_in);
  if (is_section(first)) return !has_number || (indent == 0 && size() == 2);
  // A data record this short starts with a row's type, or is the one word of a section that has such.
  const bool takes_words = section_ == "OBJSENSE" || section_ == "OBJNAME";
  return indent == 0 && size() <= 2 && !has_number && first.size() > 2 && !takes_words;
}

bool Records::next() {
  bool found = next_line();
  if (found && is_title()) found = next_line();
  if (!found) {
    end_without_endata();
    return false;
  }
  is_header_ = looks_like_header();
  if (is_header_) section_ = word(0);
  if (!is_header_ && spaced_names_) join_spaced_names(line_, fields_);
  require(!section_.empty(), "the name of a section");
  const std::string_view last = fields_.back();
  may_end_in_a_field_ = line_.data() + line_.size() == file_.text.data() + file_.text.size() &&
                        (widest_ending_ == 0 || last.size() < widest_ending_);
  widest_ending_ = is_header_ ? 0 : std::max(widest_ending_, last.size());
  if (section_ != "ENDATA") return true;
  check_remainder();
  return false;
}

// The last field of an INDEP record is a probability, which its sum checks.
void Records::end_without_endata() {
  if (section_.empty()) refuse_as_cut("it has no section");
  if (is_header_) refuse_as_cut(fmt::format("the section `{}` is empty", section_));
  if (may_end_in_a_field_ && section_ != "INDEP") refuse_as_cut("its last line has no end");
  lacks_endata_ = true;
}

void Records::accept_ending() const {
  if (lacks_endata_) warn(log_, flaw::no_endata, {file_.name, line_number_});
}

void Records::refuse_as_cut(std::string_view sign) const {
  refuse(flaw::truncated, {file_.name, line_number_}, sign);
}

// A quadratic objective is sometimes appended there.
void Records::check_remainder() {
  if (!next_line()) return;
  warn(log_, flaw::not_read, place(), "what follows `ENDATA`", flaw::make_comment);
  do {
    if (is_section(word(0)) && word(0) != "ENDATA")
      refuse(flaw::unsupported, place(), "after `ENDATA`, the section", fields_[0], "comments");
  } while (next_line());
}

std::string Records::word(int field) const {
  if (field >= size()) return "";
  const std::string_view text = fields_[field];
  const bool quoted = text.size() > 2 && text.starts_with('\'') && text.ends_with('\'');
  return upper_case(quoted ? text.substr(1, text.size() - 2) : text);
}

double Records::number(int field) const {
  const std::optional<double> value = number_in(fields_[field]);
  if (!value) refuse(flaw::not_a_number, place(field), fields_[field]);
  return *value;
}

double Records::coefficient(int field) const {
  const double value = number(field);
  if (std::abs(value) >= limits::magnitude)
    refuse(flaw::unusable_number, place(field), "this coefficient", value);
  return value;
}

int Records::look_up(int field, const NameTable& names, std::string_view what) const {
  const std::optional<int> found = names.find(fields_[field]);
  if (!found) refuse(flaw::unknown_name, place(field), what, fields_[field]);
  return *found;
}

Place Records::place(int field) const {
  const std::string_view text = fields_[field];
  return {file_.name, line_number_, 1 + count_characters(line_.substr(0, text.data() - line_.data())),
          count_characters(text), line_.size() <= longest_excerpt ? line_ : ""};
}

void Records::require(bool holds, std::string_view form) const {
  if (!holds) refuse(flaw::bad_record, place(), form);
}

void Records::refuse_section(std::string_view supported) const {
  const bool on_chance = section_ == "CHANCE" || section_ == "ICC";
  refuse(flaw::unsupported, place(), on_chance ? "the section of chance constraints" : "the section",
         fields_[0], supported);
}

void Records::drop_comment(int field, const NameTable& names) {
  if (field < size() && fields_[field].starts_with('$') && !names.find(fields_[field])) fields_.resize(field);
}

}  // namespace pfsddp::reader::smps
