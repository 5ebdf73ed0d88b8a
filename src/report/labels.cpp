#include "report/labels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {

bool has_stage_labels(const Problem& problem) {
  return std::ranges::any_of(problem.stages, [](const Stage& stage) { return !stage.label.empty(); });
}

bool has_units(const Problem& problem) {
  return std::ranges::any_of(problem.symbols, [](const Symbol& symbol) { return !symbol.unit.empty(); });
}

std::string money_unit(const Problem& problem) {
  std::string unit;
  for (const Symbol& symbol : problem.symbols) {
    if (symbol.kind != SymbolKind::cost || symbol.unit.empty()) continue;
    if (!unit.empty() && unit != symbol.unit) return "";
    unit = symbol.unit;
  }
  return unit;
}

std::string price_unit(const Problem& problem, EntityIndex entity) {
  const std::string& own = symbol_of(problem, entity).unit;
  return own.empty() ? "" : std::string(trim(money_unit(problem) + " per " + own));
}

std::string stage_text(const Stage& stage) {
  return stage.label.empty() ? std::to_string(stage.number)
                             : fmt::format("{} ({})", stage.number, printable(stage.label));
}

std::string stages_text(const Problem& problem, const std::vector<int>& numbers) {
  if (numbers.empty()) return "";
  const auto stage = [&](int number) -> const Stage& {
    return problem.stages[number - problem.stages.front().number];
  };
  const Stage& first = stage(numbers.front());
  const Stage& last = stage(numbers.back());
  if (numbers.size() == 1) return stage_text(first);
  if (first.label.empty() || last.label.empty()) return ranges(numbers);
  return fmt::format("{} ({} to {})", ranges(numbers), printable(first.label), printable(last.label));
}

std::string unit_suffix(const std::string& unit) {
  return unit.empty() ? "" : ' ' + printable(unit);
}

}  // namespace pfsddp::report
