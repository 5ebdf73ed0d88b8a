// The lines of an SMPS file, split into fields at white space.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/read/input/name_table.hpp"
#include "formats/read/input/refusal.hpp"

namespace pfsddp::reader::smps {

struct File {
  std::string name{};
  std::string text{};
};

class Records {
 public:
  // Under `spaced_names`, words that share the fixed columns of a name are one field.
  Records(const File& file, bool spaced_names, DiagnosticLog& log)
      : file_(file), log_(log), spaced_names_(spaced_names), rest_(file.text) {}

  // Goes to the next header or data record, past comments and the title. False at ENDATA, and
  // at the end of a file without it, unless that stops within a record or right after a header.
  bool next();

  // Once next() is false. A reader of a file that lacks ENDATA judges whether its content is whole.
  [[nodiscard]] bool lacks_endata() const { return lacks_endata_; }
  [[noreturn]] void refuse_as_cut(std::string_view sign) const;
  void accept_ending() const;  // Warns if the file lacks ENDATA.

  [[nodiscard]] bool is_header() const { return is_header_; }
  [[nodiscard]] const std::string& section() const { return section_; }  // In capitals.

  [[nodiscard]] int size() const { return count(fields_); }
  std::string_view operator[](int field) const { return fields_[field]; }
  [[nodiscard]] std::string word(int field) const;    // In capitals and without quotes. Empty past the last.
  [[nodiscard]] double number(int field) const;       // It may be infinite.
  [[nodiscard]] double coefficient(int field) const;  // It is below limits::magnitude.
  [[nodiscard]] int look_up(int field, const NameTable& names, std::string_view what) const;

  [[nodiscard]] Place place(int field = 0) const;

  // Where the title or a comment beside it says that the problem maximises, as some programs write it.
  [[nodiscard]] const std::optional<Place>& remark_on_maximum() const { return remark_on_maximum_; }

  // `form` says what the record should have been.
  void require(bool holds, std::string_view form) const;
  [[noreturn]] void refuse_section(std::string_view supported) const;

  // Drops a comment that starts with `$` in this field, unless that is one of the names.
  void drop_comment(int field, const NameTable& names);

 private:
  bool next_line();
  [[nodiscard]] bool is_comment() const;
  [[nodiscard]] bool is_title() const;
  void note_maximum();
  [[nodiscard]] bool looks_like_header() const;
  void check_remainder();
  void end_without_endata();

  const File& file_;
  DiagnosticLog& log_;
  bool spaced_names_;
  std::string_view rest_, line_;
  int line_number_ = 0, records_ = 0;
  std::vector<std::string_view> fields_;
  bool is_header_ = false;
  bool lacks_endata_ = false;
  std::size_t widest_ending_ = 0;    // Of the last fields of the section's records.
  bool may_end_in_a_field_ = false;  // The latest record has no line end, and a short last field.
  std::string section_;
  std::optional<Place> remark_on_maximum_;
};

}  // namespace pfsddp::reader::smps
