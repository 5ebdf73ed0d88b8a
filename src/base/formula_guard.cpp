#include "base/formula_guard.hpp"

#include <cmath>

#include "base/text.hpp"

namespace pfsddp {
namespace {

// A label that looks guarded already needs a guard as well, or it would lose its own apostrophe.
bool needs_guard(std::string_view label) {
  const std::size_t start = label.find_first_not_of('\'');
  if (start == std::string_view::npos) return false;
  label.remove_prefix(start);
  if (label.front() == '\t' || label.front() == '\r') return true;
  // Spreadsheets skip white space before they look for a formula.
  const std::size_t first = label.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos || label.find_first_of("=+-@") != first) return false;
  const std::optional<double> number = read_number(label);
  return !number || !std::isfinite(*number);
}

}  // namespace

std::string guarded(std::string_view label) {
  return (needs_guard(label) ? "'" : "") + std::string(label);
}

std::string_view unguarded(std::string_view cell) {
  return cell.starts_with('\'') && needs_guard(cell) ? cell.substr(1) : cell;
}

}  // namespace pfsddp
