#include "report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <set>

#include "base/text.hpp"
#include "report/totals.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr int most_listed = 10;  // Violations that get a line of their own.
constexpr int most_groups = 6;   // Lines for the rest, by declared name.

// One line of the table: a violation, or several of one declared name. Those share a unit, so they add up.
struct Line {
  SymbolIndex symbol{};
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
    auto line = k < listed ? lines.end()
                           : std::ranges::find(lines.begin() + listed, lines.end(), symbol, &Line::symbol);
    if (line == lines.end()) line = lines.insert(line, Line{symbol});
    add(*line, problem, violations[k]);
  }
  std::ranges::stable_sort(lines.begin() + listed, lines.end(), std::greater{},
                           [](const Line& line) { return line.sum.weighted; });
  return lines;
}

bool is_random(const Problem& problem, const Evaluation& evaluation) {
  return !is_deterministic(problem) || evaluation.scenarios > 1;
}

// `weighted` is false for ordinary constraints, which have no weights.
std::string table(const Problem& problem, const std::vector<Violation>& violations, bool random,
                  bool weighted) {
  std::vector<std::vector<std::string>> rows{
      {"constraint", "stages", "largest", random ? "mean total" : "total"}};
  if (weighted) rows.back().emplace_back("weighted");
  if (random) rows.back().emplace_back("chance");
  int left_out = 0;
  for (const Line& line : folded(problem, violations)) {
    if (count(rows) > most_listed + most_groups) {
      left_out += line.members;
      continue;
    }
    const std::string name = printable(problem.symbols[line.symbol].name);
    rows.push_back({line.members == 1 ? line.first_name : fmt::format("{} more of {}", line.members, name),
                    ranges({line.stages.begin(), line.stages.end()}), figure(line.sum.largest),
                    figure(line.sum.total)});
    if (weighted) rows.back().push_back(figure(line.sum.weighted));
    if (random) rows.back().push_back(percent(line.sum.probability));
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
    rows.push_back({printable(name_of(problem, violation.entity)), ranges({stages.begin(), stages.end()}),
                    figure(largest)});
  }
  if (count(rows) == 1) return "";
  return "\n  Found only by the search for the worst path, and so with no part in the means:\n" +
         aligned(rows, 2) +
         (left_out > 0 ? fmt::format("  And {} more. --out DIR lists them all in violations.csv.\n", left_out)
                       : "");
}

// The violation that every policy has at least, or 0. A bound at rounding level proves nothing.
double proven_violation(const Result& result) {
  const double bound = result.violation_bound.value_or(0);
  return bound > 1e-9 ? bound : 0;
}

// The end of a sentence, which says how the first objective measures violation.
std::string_view level_of(const Problem& problem, const Result& result) {
  if (is_deterministic(problem)) return "";
  return result.measure == ViolationMeasure::worst ? " in the worst scenario" : " on average";
}

std::string proven_sentence(const Problem& problem, const Result& result) {
  return fmt::format("  A weighted violation of at least {} is unavoidable{}.\n",
                     figure(proven_violation(result)), level_of(problem, result));
}

std::string amount_sentence(const Problem& problem, const Evaluation& evaluation, const Context& context) {
  const std::string worst = figure(evaluation.worst_violation);
  if (!is_random(problem, evaluation)) return fmt::format("  The weighted violation is {}.\n", worst);
  std::string mean = figure(evaluation.expected_violation);
  if (!evaluation.exact && estimates_model(evaluation, context) &&
      std::isfinite(evaluation.violation_half_width)) {
    mean += " +/- " + figure(evaluation.violation_half_width);
  }
  // After training, the worst may be a path of the search, and not one of the sample.
  const std::string scenario = evaluation.exact    ? "scenario"
                               : context.simulated ? fmt::format("{} scenario", scenario_adjective(context))
                                                   : "scenario found";
  return fmt::format("  The weighted violation is {} in the worst {} and {} on average.\n", worst, scenario,
                     mean);
}

std::string price_sentence(const Result& result) {
  if (!result.violation_price) return "";
  return fmt::format(
      "  To use the room that the gap leaves, it accepts more violation on average where a unit saves over "
      "{}.\n",
      figure(*result.violation_price));
}

// Only the weighted sum is ever proven least: another policy may spread it over other constraints.
std::string avoidability(const Problem& problem, const Result& result, const Context& context) {
  if (!estimates_model(*result.evaluation, context)) {
    return "  Nothing is proven about these scenarios alone: another policy may violate less in them.\n";
  }
  const auto is_forced = [](const Attribution& attribution) {
    return attribution.unavoidable + attribution.traded > 0;
  };
  if (proven_violation(result) == 0 && context.explanation &&
      std::ranges::any_of(context.explanation->violations, is_forced))
    return "  This run proves no bound on it, but not all of it is avoidable: see Why.\n";
  if (result.method == Method::penalty) {
    return "  It was traded against the penalty, so it may be avoidable; --method pf finds out.\n";
  }
  if (proven_violation(result) == 0) {
    return result.violation_settled
               ? "  None of it is proven unavoidable, but it is within the run's tolerance of zero.\n"
               : "  None of it is proven unavoidable: more training may remove it.\n";
  }
  if (!result.violation_settled || result.evaluation->infeasible_scenarios > 0) {
    return proven_sentence(problem, result) +
           "  The policy's violation has not settled: more training may lower it.\n";
  }
  if (!result.evaluation->exact) {
    return proven_sentence(problem, result) + "  On the sample, the policy has reached that bound.\n";
  }
  return fmt::format("  That is unavoidable: no policy violates less{}.\n", level_of(problem, result));
}

}  // namespace

std::string verdict_text(const Problem& problem, const Result& result, const Context& context) {
  if (!has_hard_rows(problem)) return "the model has none.\n";
  const std::string proven = proven_violation(result) > 0 ? proven_sentence(problem, result) : "";
  if (!result.evaluation) {
    return proven.empty() ? "unknown, because the policy was not evaluated.\n"
                          : "they cannot all be met. The policy was not evaluated.\n" + proven;
  }
  const Evaluation& evaluation = *result.evaluation;
  const std::vector<Violation> violations = violations_of(problem, evaluation);
  const std::string sample = scenarios_text(evaluation, context);
  std::vector<Violation> evaluated = violations;
  const auto searched = std::erase_if(evaluated, std::mem_fn(&Violation::search_only));
  if (evaluated.empty() && searched > 0) {
    return fmt::format(
               "met in {}, but not in every scenario.\n"
               "  The search for the worst path found {} violated, and a weighted violation of up to {}.\n",
               sample, searched, figure(evaluation.worst_violation)) +
           proven + search_table(problem, violations);
  }
  if (violations.empty()) {
    if (evaluation.exact) return is_deterministic(problem) ? "all met.\n" : "all met, in every scenario.\n";
    if (proven.empty() && evaluation.worst_violation > 0) {
      return fmt::format(
          "met in {}, but not in every scenario.\n  An unlikely one has a weighted violation of {}.\n",
          sample, figure(evaluation.worst_violation));
    }
    if (proven.empty() || context.simulated == Source::given) return fmt::format("all met in {}.\n", sample);
    return fmt::format("met in {}, but not in every scenario.\n{}", sample, proven);
  }
  const std::string more =
      searched > 0 ? fmt::format(", and {} more in the search for the worst path", searched) : "";
  return fmt::format("{} violated{}{}.\n", evaluated.size(), evaluation.exact ? "" : " in " + sample, more) +
         amount_sentence(problem, evaluation, context) + avoidability(problem, result, context) +
         price_sentence(result) + '\n' + table(problem, evaluated, is_random(problem, evaluation), true) +
         search_table(problem, violations);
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
