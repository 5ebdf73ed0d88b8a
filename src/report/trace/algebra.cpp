#include "report/trace/algebra.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "report/names.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr int most_terms = 8;
constexpr double rounding = 1e-10;  // Relative.

// A term with no name is the constant.
std::string sum_text(const std::vector<NamedValue>& terms) {
  std::string text;
  for (int k = 0; k < std::min(count(terms), most_terms); ++k) {
    const auto& [name, value] = terms[k];
    const std::string size = figure(std::abs(value));
    text += k > 0 ? (value < 0 ? " - " : " + ") : (value < 0 ? "-" : "");
    text += name.empty() ? size : size == "1" ? name : fmt::format("{} * {}", size, name);
  }
  if (count(terms) > most_terms) text += fmt::format(" + ... ({} more)", count(terms) - most_terms);
  return text.empty() ? "0" : text;
}

// The inequality is scaled so that the first state has the coefficient 1.
std::string induced_constraint_text(std::vector<NamedValue> terms, double intercept) {
  if (terms.empty()) return "no state will do";
  const double first = terms.front().value;
  for (NamedValue& term : terms) term.value /= first;
  const double bound = std::abs(intercept / first) < rounding ? 0 : -intercept / first;
  return fmt::format("{} {} {}", sum_text(terms), first > 0 ? "<=" : ">=", figure(bound));
}

}  // namespace

std::string FutureLabels::name(trace::ObjectiveKind goal, int tier) const {
  if (goal == trace::ObjectiveKind::cost) return maximize ? "future_earnings" : "future_cost";
  const bool is_second = goal == trace::ObjectiveKind::expected_violation && worst_first;
  return (is_second ? "future_mean_violation" : "future_violation") + tag(tier);
}

std::string FutureLabels::tag(int tier) const {
  return tier_count(problem) > 1 ? '[' + tier_name(problem, tier) + ']' : "";
}

std::vector<NamedValue> by_state(const Problem& problem, int stage, std::span<const double> values) {
  std::vector<NamedValue> named;
  named.reserve(values.size());
  for (int k = 0; k < count(values); ++k)
    named.push_back({printable(name_of(problem, problem.stages[stage].columns[ColumnIndex(k)])), values[k]});
  return named;
}

std::vector<NamedValue> significant(std::vector<NamedValue> values) {
  double largest = 0;
  for (const NamedValue& each : values) largest = std::max(largest, std::abs(each.value));
  std::erase_if(values, [&](const NamedValue& each) { return std::abs(each.value) <= rounding * largest; });
  return values;
}

std::string assignments(const std::vector<NamedValue>& values) {
  std::string text;
  for (int k = 0; k < std::min(count(values), most_terms); ++k)
    text += fmt::format("{}{} = {}", k > 0 ? ", " : "", values[k].name, figure(values[k].value));
  return count(values) > most_terms ? fmt::format("{} and {} more", text, count(values) - most_terms) : text;
}

std::string cut_text(const Problem& problem, const FutureLabels& futures, const trace::Cut& cut) {
  std::vector<NamedValue> terms = significant(by_state(problem, cut.stage, cut.cut.slopes));
  if (cut.goal == trace::ObjectiveKind::constraints)
    return induced_constraint_text(std::move(terms), cut.cut.intercept);
  // Budgets come before the states, so that a long cut still shows them; else last, as they read best.
  const auto place = [&] { return count(terms) + 3 > most_terms ? terms.begin() : terms.end(); };
  for (int k = 0; k < count(cut.cut.budget_slopes); ++k) {
    const auto goal =
        k % 2 == 0 ? trace::ObjectiveKind::worst_violation : trace::ObjectiveKind::expected_violation;
    if (const double slope = cut.cut.budget_slopes[k]; slope != 0)
      terms.insert(place(), {futures.name(goal, k / 2), slope});
  }
  const auto dwarfs_intercept = [&](const NamedValue& term) {
    return std::abs(cut.cut.intercept) <= rounding * std::abs(term.value);
  };
  if (std::ranges::none_of(terms, dwarfs_intercept)) terms.insert(terms.begin(), {"", cut.cut.intercept});
  return fmt::format(
      "{}{} {} {}", futures.name(cut.goal, cut.tier),
      cut.block ? fmt::format("[block {}]", *cut.block + 1) : "",
      cut.goal == trace::ObjectiveKind::cost && futures.maximize ? "<=" : ">=", sum_text(terms));
}

}  // namespace pfsddp::report
