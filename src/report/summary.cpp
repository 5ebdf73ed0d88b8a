#include "report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "problem/domains.hpp"
#include "report/labels.hpp"
#include "report/names.hpp"
#include "report/totals.hpp"
#include "report/verdict.hpp"
#include "report/why/reasons.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr int most_parts = 12;

// One line per declared part, its indices summed. Of too many, the smallest share a line.
std::string parts_table(const Problem& problem, const Evaluation& evaluation) {
  std::vector<std::pair<std::string, double>> parts;
  double scale = 0;
  for (const CostPart& part : cost_parts_of(problem, evaluation)) {
    const std::string name = printable(symbol_of(problem, part.entity).name);
    if (parts.empty() || parts.back().first != name) parts.emplace_back(name, 0);
    parts.back().second += part.value;
    scale = std::max(scale, std::abs(part.value));
  }
  if (count(parts) > most_parts) {
    std::ranges::stable_sort(parts, std::greater{}, [](const auto& part) { return std::abs(part.second); });
    auto& rest = parts[most_parts - 1];
    rest.first = fmt::format("{} more", count(parts) - most_parts + 1);
    for (int k = most_parts; k < count(parts); ++k) rest.second += parts[k].second;
    parts.resize(most_parts);
  }
  Rows rows;
  for (const auto& [name, value] : parts) {
    rows.push_back({name, figure(std::abs(value) < 1e-12 * scale ? 0 : value)});  // Hides rounding residue.
  }
  return aligned(rows, 1);
}

std::string cost_heading(const Problem& problem, const Result& result, const Context& context) {
  const std::string_view word = objective_word(problem);
  const std::optional<Evaluation>& evaluation = result.evaluation;
  if (evaluation && !estimates_model(*evaluation, context)) return fmt::format("Mean {}", word);
  if (is_deterministic(problem) || !evaluation) return problem.sense == Sense::minimize ? "Cost" : "Earnings";
  const bool nested = is_risk_averse(problem) && evaluation->exact;
  return fmt::format("{} {}", nested ? "Risk-adjusted" : "Expected", word);
}

std::string cost_text(const Problem& problem, const Result& result, const Context& context) {
  if (!result.evaluation) return "unknown, because the policy was not evaluated.\n";
  const Evaluation& evaluation = *result.evaluation;
  std::string text = figure(evaluation.cost) + unit_suffix(money_unit(problem));
  if (!estimates_model(evaluation, context)) {
    text += " over " + scenarios_text(evaluation, context);
  } else if (!evaluation.exact) {
    text += std::isfinite(evaluation.cost_half_width)
                ? fmt::format(" +/- {} (95% interval)", figure(evaluation.cost_half_width))
                : " (one scenario gives no interval)";
  }
  if (result.method == Method::penalty) text += ", without penalties";
  text += '\n' + parts_table(problem, evaluation);
  if (is_risk_averse(problem)) {
    text += evaluation.exact
                ? "  The total is the nested risk measure. The parts are plain means, and need not add up to "
                  "it.\n"
                : "  These are plain means over the scenarios, not the model's nested risk measure.\n";
  }
  return text;
}

std::string_view stop_text(const Result& result, const Context& context) {
  switch (result.stop) {
    case Stop::simulated:
      return "simulated.";
    case Stop::converged:
      return result.method == Method::extensive ? "solved in extensive form." : "converged.";
    case Stop::gap_estimated:
      return "stopped: the estimated gap is within the target. Under a risk measure, that is no proof.";
    case Stop::iteration_limit:
      return "not converged: stopped at the iteration limit.";
    case Stop::time_limit:
      return "not converged: stopped at the time limit.";
    case Stop::stalled:
      return "not converged: the bounds stopped moving before the gap was proven.";
    case Stop::integer_gap:
      return "not converged: the bounds stopped moving, and the gap that is left comes from the integer "
             "decisions.";
    case Stop::too_noisy:
      return "not converged: the sample is too noisy to prove the gap.";
    case Stop::interrupted:
      return context.simulated ? "interrupted before the last scenario." : "not converged: interrupted.";
    default:
      return "failed.";
  }
}

std::string evaluation_text(const Problem& problem, const Result& result, const Context& context) {
  if (!result.evaluation) {
    if (result.state_runs_away)
      return "none: a state grows past what can be computed while its stages still count, so it needs a "
             "limit";
    return result.policy_breaks_constraints
               ? "none: in some scenario the policy cannot yet satisfy the constraints, "
                 "so it needs more training"
               : "none";
  }
  const std::string scenarios = scenarios_text(*result.evaluation, context);
  if (!estimates_model(*result.evaluation, context)) {
    return fmt::format("{}: no estimate of the model's expected {}, and no gap", scenarios,
                       objective_word(problem));
  }
  if (const std::optional<Estimate>& estimate = result.evaluation->estimate) {
    return fmt::format("estimated in {}, and with control variates in {} more", scenarios,
                       figure(estimate->paths));
  }
  if (!result.evaluation->exact) return "estimated in " + scenarios;
  return is_deterministic(problem) ? "exact" : "exact, over all " + scenarios;
}

void add_bound(Rows& rows, const Problem& problem, const Result& result, const Context& context) {
  if (!result.cost_bound) {
    rows.push_back({"bound", "none yet"});
    return;
  }
  const std::string bound = figure(*result.cost_bound);
  if (!result.cost_bound_proven) {
    rows.push_back(
        {"bound", bound + ", NOT PROVEN: while violation remains, this method may not reach the optimum"});
    return;
  }
  rows.push_back({"bound", fmt::format("the {}{}optimum{} is at {} {}", problem.sampling ? "sample's " : "",
                                       is_risk_averse(problem) ? "risk-adjusted " : "",
                                       result.method == Method::penalty ? " with penalties"
                                       : result.frontier_price          ? " at this violation"
                                                                        : "",
                                       problem.sense == Sense::minimize ? "least" : "most", bound)});
  if (context.share_left) {
    rows.back().back() += ", over the whole endless horizon";
  } else if (result.method != Method::penalty && has_hard_rows(problem) && !result.violation_settled() &&
             !has_integers(problem)) {
    rows.push_back({"", "this holds only at the violation found so far, which has not settled"});
  }
}

constexpr double finest_proven_gap = 1e-5;  // Finer figures are of the solver's tolerances.

void add_gap(Rows& rows, const Problem& problem, const Result& result, const Context& context) {
  const std::optional<Evaluation>& evaluation = result.evaluation;
  const bool apart = evaluation && is_mean_under_risk(problem, *evaluation);
  const bool penalized = evaluation && evaluation->penalized_cost;
  if (penalized) {
    rows.push_back({"policy", fmt::format("{}{} with penalties: {}", apart ? "mean " : "",
                                          objective_word(problem), figure(*evaluation->penalized_cost))});
  }
  if (const std::optional<double> gap = gap_of(problem, result, context)) {
    std::string text = percent(*gap) + (penalized ? ", with penalties" : "");
    if (apart) {
      rows.push_back({"policy", fmt::format("risk-adjusted {}: about {} +/- {}, which may flatter it",
                                            objective_word(problem), figure(evaluation->estimate->objective),
                                            figure(evaluation->estimate->objective_half_width))});
      text += ", estimated";
    } else if (evaluation && !evaluation->exact && result.proven_gap && !context.simulated) {
      text += fmt::format("; at most {} by the 95% interval",
                          percent(std::max(*result.proven_gap, finest_proven_gap)));
    }
    rows.push_back({"gap", text});
  } else if (apart) {
    rows.push_back({"gap", "unknown: a plain mean cannot be compared with a risk-adjusted bound"});
  } else if (evaluation && evaluation->infeasible_scenarios > 0) {
    rows.push_back({"gap", "unknown: the bound is for policies that break no constraint"});
  }
}

// Whether training has stalled on a violation that only the search for the worst path finds.
bool violates_too_rarely(const Result& result) {
  const auto is_unsampled = [](const TierViolation& tier) { return tier.expected == 0; };
  return result.stop == Stop::stalled && result.measure == ViolationMeasure::expected && result.evaluation &&
         !result.evaluation->exact && std::ranges::all_of(result.evaluation->tiers, is_unsampled);
}

// What keeps the cuts for integers from being exact.
std::string inexact_text(const Problem& problem, const Result& result) {
  const std::vector<std::vector<Domain>> domains = state_domains(problem);
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    for (int k = 0; k < stage.incoming && !stage.integers.empty(); ++k) {
      if (!domains[t][k].is_binary() && !domains[t][k].is_fixed())
        return fmt::format(", which the state `{}` rules out, as it is not binary",
                           printable(name_of(problem, stage.columns[ColumnIndex(k)])));
    }
  }
  const auto carries_budget = [](const TierBound& tier) { return tier.expected.has_value(); };
  return std::ranges::any_of(result.tiers, carries_budget) ? ", which here need --violation expected"
                                                           : ", which the default --cuts gives";
}

// Why a run that ended at a limit has not converged, and what would get it there.
std::string remedy_text(const Problem& problem, const Result& result) {
  if (result.stop == Stop::integer_gap && result.lacks != Lack::paths) {
    return fmt::format("{}exact cuts{}",
                       is_evaluated_whole(problem) && !problem.cycle ? "--method extensive, or " : "",
                       inexact_text(problem, result));
  }
  const std::string train =
      result.stop == Stop::stalled ? "a larger --gap, or more --paths" : "more training (--resume)";
  switch (result.lacks) {
    case Lack::nothing:
      return "";
    case Lack::violation:
      if (violates_too_rarely(result))
        return "a milder rule: only paths that are too unlikely for the cuts violate it, so the least "
               "violation is not proven";
      return result.violation_gap && *result.violation_gap > result.target_gap
                 ? fmt::format("{}: the expected violation is only known to be within {} of its bound", train,
                               percent(*result.violation_gap))
                 : train + ": the violation has not come down to its bound";
    case Lack::cost:
      return result.target_gap == 0
                 ? "a target: --gap 0 asks for none"
                 : fmt::format("{}: the target is a gap of {}", train, percent(result.target_gap));
    case Lack::paths:
      return fmt::format(
          "{}{}: the sample is too small to prove a gap of {}",
          result.paths_needed ? fmt::format("about {} paths, or ", figure(*result.paths_needed)) : "", train,
          percent(result.target_gap));
    case Lack::stress_pass:
      return train + ": unlikely paths have yet to be checked for cuts";
    case Lack::stable_feasibility:
      return train + ": the last pass still found a feasibility cut";
  }
  return "";
}

std::string run_text(const Result& result, const Context& context) {
  std::string work;
  if (context.simulated) {
    work = fmt::format("trained for {}, ",
                       counted(static_cast<double>(context.trained.value_or(0)), "iteration"));
  } else if (result.method != Method::extensive) {
    work = counted(result.iterations, "iteration");
    work += context.trained ? fmt::format(" after {} saved, ", figure(static_cast<double>(*context.trained)))
                            : ", ";
  }
  return fmt::format("method {}, {}{:.2f} s", keyword(result.method), work, result.seconds);
}

std::string certainty_text(const Problem& problem, const Result& result, const Context& context) {
  Rows rows{{"evaluation", evaluation_text(problem, result, context)}};
  if (!result.evaluation || estimates_model(*result.evaluation, context)) {
    add_bound(rows, problem, result, context);
    add_gap(rows, problem, result, context);
  }
  if (const std::string remedy = remedy_text(problem, result);
      !context.simulated && !remedy.empty() && result.stop != Stop::converged)
    rows.push_back({"it needs", remedy});
  if (const std::optional<Sampling>& sample = problem.sampling;
      sample && context.simulated != Source::given) {
    rows.push_back(
        {"sample", fmt::format("--samples {} --seed {}: all figures are the sample's, not the whole model's",
                               sample->size, sample->seed)});
  }
  if (context.last_stage) {
    rows.push_back({"horizon", fmt::format("the scenarios stop after stage {}, and so do all totals",
                                           stages_text(problem, {*context.last_stage}))});
  }
  if (context.share_left)
    rows.push_back({"", fmt::format("the model goes on for ever, and the later stages have {} of its weight",
                                    percent(*context.share_left))});
  if (problem.cycle) {
    rows.push_back(
        {"horizon",
         fmt::format("endless, from stage {} again after stage {}; totals are discounted sums over all of it",
                     problem.stages[problem.cycle->first].number, problem.stages.back().number)});
  }
  if (!problem.terminal.empty()) {
    rows.push_back(
        {"terminal", fmt::format("{}: the bound is relative to it, and is only as good as its cuts",
                                 printable(problem.terminal))});
  }
  if (has_integers(problem) && result.evaluation)
    rows.push_back({"prices", "those of the LP with the integer decisions fixed"});
  if (context.reuse) rows.push_back({"reused", reuse_text(problem, *context.reuse)});
  if (const std::optional<WarmStart>& start = result.warm_start) {
    const std::string moved =
        start->shift == 0 ? "" : fmt::format(", whose stage t{:+} stood for stage t", start->shift);
    rows.push_back({"warm start", fmt::format("on {} of the old policy{}; all cuts are new",
                                              counted(start->paths, "path"), moved)});
  }
  rows.push_back({"run", run_text(result, context)});
  if (!context.saved.empty()) rows.push_back({"saved", printable(context.saved)});
  return fmt::format("{}\n{}", stop_text(result, context), aligned(rows, 2));
}

}  // namespace

std::string summary_text(const Problem& problem, const Result& result, const Context& context, bool color) {
  const auto section = [color](std::string_view heading, std::string_view body) {
    return report::section(heading, body, color);
  };
  std::string text = section("Hard constraints", verdict_text(problem, result, context)) + '\n';
  if (const std::optional<Explanation>& why = context.explanation) {
    const std::string reasons = violation_reasons_text(problem, result, *why, context.explained_in_full);
    if (!reasons.empty()) text += section("Why", reasons) + '\n';
    const std::string temporary = temporary_text(problem, *why, context.explained_in_full);
    if (!temporary.empty()) text += section("Temporarily infeasible", temporary) + '\n';
  }
  if (context.simulated && result.evaluation) {
    text += section("Constraints", constraints_text(problem, *result.evaluation, context)) + '\n';
  }
  return text + section(cost_heading(problem, result, context), cost_text(problem, result, context)) + '\n' +
         section("Status", certainty_text(problem, result, context));
}

}  // namespace pfsddp::report
