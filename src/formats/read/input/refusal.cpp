#include "formats/read/input/refusal.hpp"

#include <cmath>

namespace pfsddp::reader {
namespace {

std::string spelled(double figure) {
  return std::isfinite(figure) ? fmt::format("{:.14g}", figure) : "over 1e308";
}

}  // namespace

void check_limit(double figure, double limit, std::string_view what, const Place& place,
                 const Mistake& mistake) {
  if (figure > limit) refuse(mistake, place, what, spelled(figure), spelled(limit));
}

void check_growing(double figure, double limit, std::string_view what, const Place& place) {
  if (figure > limit)
    refuse(flaw::over_limit, place, what, phrase(note::at_least, spelled(figure)), spelled(limit));
}

double checked_probability(double value, const Place& place) {
  if (value < 0 || value > 1 + probability_tolerance) refuse(flaw::bad_probability, place, value);
  return value;
}

void check_total(double total, std::string_view owner, const Place& place, DiagnosticLog& log) {
  if (total <= 0) refuse(flaw::bad_total, place, owner, total);
  if (std::abs(total - 1) > probability_tolerance) warn(log, flaw::rescaled, place, owner, total);
}

}  // namespace pfsddp::reader
