// How a reader stops at the first error, and says where.
#pragma once

#include <string>
#include <string_view>

#include "base/diagnostic_log.hpp"
#include "formats/read/catalogue.hpp"

namespace pfsddp::reader {

// A SourceSpan that owns nothing. The file's name and text outlive it.
struct Place {
  std::string_view file{};
  int line = 0;
  int column = 0;
  int length = 0;
  std::string_view line_text{};

  [[nodiscard]] SourceSpan span() const {
    return {std::string(file), line, column, length, std::string(line_text)};
  }
};

struct Refusal {
  Diagnostic diagnostic{};
  bool bad_option = false;
};

template <class... Arguments>
[[noreturn]] void refuse(const Mistake& mistake, const Place& place, const Arguments&... arguments) {
  throw Refusal{diagnose(mistake, place.span(), arguments...)};
}

// Of many warnings with one code, the log keeps a few.
template <class... Arguments>
void warn(DiagnosticLog& log, const Mistake& mistake, const Place& place, const Arguments&... arguments) {
  log.add_in_data(diagnose(mistake, place.span(), arguments...));
}

// `figure` is the whole amount, or what has been counted so far.
void check_limit(double figure, double limit, std::string_view what, const Place& place,
                 const Mistake& mistake = flaw::over_limit);
void check_growing(double figure, double limit, std::string_view what, const Place& place);

double checked_probability(double value, const Place& place);

// Refuses a total of 0, and warns of one that is not 1. `owner` completes "the probabilities of".
void check_total(double total, std::string_view owner, const Place& place, DiagnosticLog& log);

// The most by which probabilities may differ from a total of 1 through rounding alone.
inline constexpr double probability_tolerance = 1e-6;

}  // namespace pfsddp::reader
