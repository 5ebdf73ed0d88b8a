// Reads the lines of a JSON text that are each one list of numbers. Cuts are nearly all of a policy's bytes,
// and this is several times faster than the JSON parser.
#pragma once

#include <cstddef>
#include <streambuf>
#include <string>
#include <string_view>
#include <vector>

namespace pfsddp::formats {

// Passes the text on, but each such line with an empty list. No string can span lines, so it is always a
// list.
class NumberLines : public std::streambuf {
 public:
  explicit NumberLines(std::streambuf& text) : text_(text) {}

  // Those that were taken out of the line that is being passed on. Usually none.
  [[nodiscard]] const std::vector<double>& numbers() const { return numbers_; }
  [[nodiscard]] std::size_t bytes_taken_out() const { return bytes_taken_out_; }
  [[nodiscard]] bool has_ended() const { return has_ended_; }

 protected:
  int_type underflow() override;

 private:
  std::size_t read_line();
  bool take_numbers(std::string_view line);

  std::streambuf& text_;
  std::string buffer_;
  std::size_t next_ = 0;  // In the buffer: the first byte that is still to be passed on.
  bool starts_line_ = true;
  std::string stand_in_;
  std::vector<double> numbers_;
  std::size_t bytes_taken_out_ = 0;
  bool has_ended_ = false;
};

}  // namespace pfsddp::formats
