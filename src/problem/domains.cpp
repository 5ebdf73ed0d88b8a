#include "problem/domains.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "problem/cycle.hpp"

namespace pfsddp {
namespace {

Domain spanning(const Domain& a, const Domain& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper), a.whole && b.whole};
}

// For each column that `add_equality` has tied to an incoming one, that one.
std::map<ColumnIndex, int> copies_in(const Problem& problem, const Stage& stage) {
  std::map<ColumnIndex, int> sources;
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    const int first = stage.matrix.start[i.value];
    const bool is_copy = symbol_of(problem, stage.rows[i]).kind == SymbolKind::internal &&
                         stage.matrix.start[i.value + 1] == first + 2 && stage.base.row_lower[i] == 0 &&
                         stage.base.row_upper[i] == 0 &&
                         stage.base.coefficient[first] == -stage.base.coefficient[first + 1];
    if (is_copy && stage.matrix.column[first + 1].value < stage.incoming &&
        symbol_of(problem, stage.columns[stage.matrix.column[first]]).kind == SymbolKind::internal)
      sources[stage.matrix.column[first]] = stage.matrix.column[first + 1].value;
  }
  return sources;
}

std::vector<Domain> passed_on(const Problem& problem, const Stage& stage,
                              const std::vector<Domain>& incoming) {
  const std::map<ColumnIndex, int> sources = copies_in(problem, stage);
  const auto bounds = outgoing_bounds(stage);
  std::vector<Domain> domains;
  for (int k = 0; k < count(bounds); ++k) {
    const auto [lower, upper] = bounds[k];
    if (const auto source = sources.find(stage.outgoing[k]); source != sources.end()) {
      domains.push_back(incoming[source->second]);
    } else if (std::ranges::binary_search(stage.integers, stage.outgoing[k])) {
      constexpr double rounding = 1e-8;
      domains.push_back({std::ceil(lower - rounding), std::floor(upper + rounding), true});
    } else {
      domains.push_back({lower, upper, lower == upper && lower == std::floor(lower)});
    }
  }
  return domains;
}

}  // namespace

std::vector<std::vector<Domain>> state_domains(const Problem& problem) {
  std::vector<std::vector<Domain>> all(problem.stages.size());
  for (const double value : problem.initial_state)
    all.front().push_back({value, value, value == std::floor(value)});
  // In a cycle, the domains widen until one comes round unchanged.
  for (int t = 0; stage_after(problem, t) < count(all); t = stage_after(problem, t)) {
    std::vector<Domain> passed = passed_on(problem, problem.stages[t], all[t]);
    std::vector<Domain>& next = all[stage_after(problem, t)];
    for (int k = 0; k < count(next); ++k) passed[k] = spanning(passed[k], next[k]);
    if (stage_after(problem, t) <= t && passed == next) break;
    next = std::move(passed);
  }
  return all;
}

}  // namespace pfsddp
