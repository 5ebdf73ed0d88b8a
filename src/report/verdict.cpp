#include "report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <set>

#include "base/text.hpp"
#include "report/labels.hpp"
#include "report/least_violation.hpp"
#include "report/totals.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr int most_listed = 10;  // Violations that get a line of their own.
constexpr int most_groups = 6;   // Lines for the rest, by declared name.

// One line of the table: a violation, or several of one declared name and tier. Those share a unit, so they
// add up.
struct Line {
  SymbolIndex symbol{};
  int tier = 0;
  int members = 0;
  std::string first_name{};
  std::set<int> stages{};
  Violation sum{};
};

void add(Line& line, const Problem& problem, const Violation& violation) {
  if (line.members++ == 0) line.first_name = printable(name_of(problem, violation.entity));
  for (const StageViolation& in_stage : violation.stages) {
    if (!in_stage.search_only) line.stages.insert(in_stage.stage);
  }
  line.sum.total += violation.total;
  line.sum.largest = std::max(line.sum.largest, violation.largest);
  line.sum.probability = std::max(line.sum.probability, violation.probability);
  line.sum.weighted += violation.weighted;
}

std::vector<Line> folded(const Problem& problem, const std::vector<Violation>& violations) {
  std::vector<Line> lines;
  const int listed = std::min(count(violations), most_listed);
  for (int k = 0; k < count(violations); ++k) {
    const SymbolIndex symbol = problem.entities[violations[k].entity].symbol;
    const int tier = problem.entities[violations[k].entity].tier;
    const auto is_alike = [&](const Line& line) { return line.symbol == symbol && line.tier == tier; };
    auto line = k < listed ? lines.end() : std::find_if(lines.begin() + listed, lines.end(), is_alike);
    if (line == lines.end()) line = lines.insert(line, Line{symbol, tier});
    add(*line, problem, violations[k]);
  }
  std::ranges::stable_sort(lines.begin() + listed, lines.end(), std::greater{},
                           [](const Line& line) { return std::pair(-line.tier, line.sum.weighted); });
  return lines;
}

// `weighted` is false for ordinary constraints, which have no weights.
std::string table(const Problem& problem, const std::vector<Violation>& violations, bool random,
                  bool weighted) {
  std::vector<std::vector<std::string>> rows{{"constraint", "stages", "largest",
                                              problem.cycle ? "mean a cycle"
                                              : random      ? "mean total"
                                                            : "total"}};
  if (weighted) rows.back().emplace_back("weighted");
  if (random) rows.back().emplace_back("chance");
  const bool tiered = weighted && tier_count(problem) > 1;
  if (tiered) rows.back().emplace_back("priority");
  int left_out = 0;
  for (const Line& line : folded(problem, violations)) {
    if (count(rows) > most_listed + most_groups) {
      left_out += line.members;
      continue;
    }
    const std::string name = printable(problem.symbols[line.symbol].name);
    const std::string unit = unit_suffix(problem.symbols[line.symbol].unit);
    rows.push_back({line.members == 1 ? line.first_name : fmt::format("{} more of {}", line.members, name),
                    stages_text(problem, {line.stages.begin(), line.stages.end()}),
                    figure(line.sum.largest) + unit, figure(line.sum.total) + unit});
    if (weighted) rows.back().push_back(figure(line.sum.weighted));
    if (random) rows.back().push_back(percent(line.sum.probability));
    const std::optional<int>& priority = problem.priorities[line.tier];
    if (tiered) rows.back().push_back(priority ? std::to_string(*priority) : "none");
  }
  std::string text = aligned(rows, 2);
  if (left_out > 0) text += fmt::format("  and {} more\n", left_out);
  text += "  Largest (in one stage) and total are in each constraint's own units.\n";
  if (random) text += "  Chance is that of the likeliest stage.\n";
  if (count(violations) > most_listed) text += "  --out DIR lists them all in violations.csv.\n";
  return text;
}

// The stages in which only the search for the worst path found a violation. Empty if there are none.
std::string search_table(const Problem& problem, std::vector<Violation> violations) {
  std::ranges::stable_partition(violations, &Violation::search_only);
  std::vector<std::vector<std::string>> rows{{"constraint", "stages", "largest"}};
  int left_out = 0;
  for (const Violation& violation : violations) {
    std::set<int> stages;
    double largest = 0;
    for (const StageViolation& in_stage : violation.stages) {
      if (!in_stage.search_only) continue;
      stages.insert(in_stage.stage);
      largest = std::max(largest, in_stage.amount.max);
    }
    if (stages.empty()) continue;
    if (count(rows) > most_listed) {
      ++left_out;
      continue;
    }
    rows.push_back({printable(name_of(problem, violation.entity)),
                    stages_text(problem, {stages.begin(), stages.end()}),
                    figure(largest) + unit_suffix(symbol_of(problem, violation.entity).unit)});
  }
  if (count(rows) == 1) return "";
  return "\n  Found only by the search for the worst path, and so with no part in the means:\n" +
         aligned(rows, 2) +
         (left_out > 0 ? fmt::format("  And {} more. --out DIR lists them all in violations.csv.\n", left_out)
                       : "");
}

}  // namespace

std::string verdict_text(const Problem& problem, const Result& result, const Context& context) {
  if (!has_hard_rows(problem)) return "the model has none.\n";
  const std::string proven = proven_text(problem, result);
  if (!result.evaluation) {
    return proven.empty() ? "unknown, because the policy was not evaluated.\n"
                          : "they cannot all be met. The policy was not evaluated.\n" + proven;
  }
  const Evaluation& evaluation = *result.evaluation;
  const std::vector<Violation> violations = violations_of(problem, evaluation);
  const std::string sample = scenarios_text(evaluation, context);
  const std::string worst = worst_violation_text(problem, evaluation);
  const std::string prices = price_text(problem, result, context);
  std::vector<Violation> evaluated = violations;
  const auto searched = std::erase_if(evaluated, std::mem_fn(&Violation::search_only));
  if (evaluated.empty() && searched > 0) {
    return fmt::format(
               "met in {}, but not in every scenario.\n"
               "  The search for the worst path found {} violated, {}.\n",
               sample, searched,
               worst.empty() ? "so far ahead that the discount leaves nothing of it"
                             : "and a weighted violation of up to " + worst) +
           proven + search_table(problem, violations);
  }
  if (violations.empty()) {
    if (evaluation.exact)
      return (is_deterministic(problem) ? "all met.\n" : "all met, in every scenario.\n") + prices;
    if (proven.empty() && !worst.empty()) {
      return fmt::format(
          "met in {}, but not in every scenario.\n  An unlikely one has a weighted violation of {}.\n",
          sample, worst);
    }
    if (proven.empty() || context.simulated == Source::given)
      return fmt::format("all met in {}.\n{}", sample, prices);
    return fmt::format("met in {}, but not in every scenario.\n{}", sample, proven);
  }
  const std::string more =
      searched > 0 ? fmt::format(", and {} more in the search for the worst path", searched) : "";
  return fmt::format("{} violated{}{}.\n", evaluated.size(), evaluation.exact ? "" : " in " + sample, more) +
         amounts_text(problem, result, context) + prices + '\n' +
         table(problem, evaluated, is_random(problem, evaluation), true) + search_table(problem, violations);
}

std::string constraints_text(const Problem& problem, const Evaluation& evaluation, const Context& context) {
  const std::string scenarios = scenarios_text(evaluation, context);
  const int infeasible = evaluation.infeasible_scenarios;
  if (infeasible == 0)
    return evaluation.exact ? "all satisfied.\n" : fmt::format("all satisfied in {}.\n", scenarios);
  std::vector<std::string> names;
  std::ranges::transform(context.first_infeasible, std::back_inserter(names), printable);
  if (count(names) < infeasible) names.emplace_back("...");
  std::string text = fmt::format("BROKEN in {} of {}: {}\n", figure(infeasible), scenarios, joined(names));
  text +=
      "  No decision could meet them all there. The policy broke them as little as it could, and went on.\n";
  if (context.simulated != Source::given) text += "  More training teaches it to stay out of such states.\n";
  const std::vector<Violation> broken = broken_constraints_of(problem, evaluation);
  return broken.empty() ? text : text + '\n' + table(problem, broken, is_random(problem, evaluation), false);
}

}  // namespace pfsddp::report
