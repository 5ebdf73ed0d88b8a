#include "compiler/draws/merge_rounded.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace pfsddp::compiler {
namespace {

using Replacements = std::map<double, double>;

// Sorted, and without repeats.
std::vector<double> numbers_in(const TupleSet& outcomes, int cell) {
  std::vector<double> numbers;
  for (int outcome = 0; outcome < outcomes.size(); ++outcome) {
    const Label& label = outcomes[outcome][cell];
    if (label.text == nullptr && std::isfinite(label.number)) numbers.push_back(label.number);
  }
  std::ranges::sort(numbers);
  numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
  return numbers;
}

// The intervals of a group all share a point, so a chain of near neighbours does not become one number.
Replacements replacements_among(const std::vector<double>& numbers, RoundingErrors& errors) {
  if (numbers.empty()) return {};
  // An unstable recursion makes the bounds grow far beyond the errors.
  const double most = 1e-11 * std::max(-numbers.front(), numbers.back());
  const auto error_of = [&](double number) {
    const auto found = errors.now.find(number);
    return found == errors.now.end() ? 0 : std::min(found->second, most);
  };
  Replacements replacements;
  for (auto first = numbers.begin(), last = first; first != numbers.end(); first = last) {
    for (double top = infinity; last != numbers.end() && *last - error_of(*last) <= top; ++last)
      top = std::min(top, *last + error_of(*last));
    if (last - first == 1) continue;
    const double kept =
        *std::ranges::min_element(first, last, {}, [](double number) { return plain({number}).size(); });
    double error = error_of(kept);
    for (const double number : std::span(first, last)) {
      replacements[number] = kept;
      error = std::min(error, error_of(number) + std::abs(number - kept));
    }
    errors.now[kept] = error;
  }
  return replacements;
}

void renumber(std::vector<Realization>& distribution, const std::vector<int>& merged) {
  std::vector<Realization> distinct;
  std::map<int, int> position_of;
  for (const auto& [outcome, probability] : distribution) {
    const auto [entry, is_new] = position_of.try_emplace(merged[outcome], count(distinct));
    if (is_new) distinct.push_back({merged[outcome], 0});
    distinct[entry->second].probability += probability;
  }
  distribution = std::move(distinct);
}

}  // namespace

bool merge_rounded(StageOutcomes& outcomes, const std::vector<bool>& computed_cells, RoundingErrors& errors) {
  if (errors.now.empty()) return false;
  std::map<int, Replacements> by_cell;
  for (int cell = 0; cell < count(computed_cells); ++cell) {
    if (!computed_cells[cell]) continue;
    Replacements replacements = replacements_among(numbers_in(outcomes.cells, cell), errors);
    if (!replacements.empty()) by_cell[cell] = std::move(replacements);
  }
  if (by_cell.empty()) return false;

  TupleSet cells(outcomes.cells.width());
  std::vector<int> merged;
  for (int outcome = 0; outcome < outcomes.cells.size(); ++outcome) {
    std::vector<Label> values(outcomes.cells[outcome].begin(), outcomes.cells[outcome].end());
    for (const auto& [cell, replacements] : by_cell) {
      const auto found = replacements.find(values[cell].number);
      if (values[cell].text == nullptr && found != replacements.end()) values[cell].number = found->second;
    }
    merged.push_back(cells.insert(values).position);
  }
  outcomes.cells = std::move(cells);
  for (std::vector<Realization>& distribution : outcomes.distributions) renumber(distribution, merged);
  return true;
}

}  // namespace pfsddp::compiler
