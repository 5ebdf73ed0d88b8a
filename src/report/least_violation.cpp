#include "report/least_violation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/names.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

// The violation that every policy has at least, or 0. A bound at rounding level proves nothing.
double proven_violation(const Result& result, int tier) {
  const double bound = result.tiers.empty() ? 0 : result.tiers[tier].least;
  return bound > 1e-9 ? bound : 0;
}

bool is_bought(const Result& result, int tier) {
  return result.frontier_price.value_or(infinity) < infinity && tier + 1 == count(result.tiers);
}

// The end of a sentence, which says how the tier's first objective measures violation, and what it gives way
// to.
std::string level_of(const Problem& problem, const Result& result, int tier) {
  const bool is_last_of_frontier = result.frontier_price && tier + 1 == tier_count(problem);
  const bool worst = result.measure == ViolationMeasure::worst && !is_last_of_frontier;
  return fmt::format("{}{}",
                     is_deterministic(problem) ? ""
                     : worst                   ? " in the worst scenario"
                                               : " on average",
                     tier > 0 ? ", unless a higher priority gives way" : "");
}

std::string proven_sentence(const Problem& problem, const Result& result, int tier) {
  return fmt::format("A weighted violation of at least {} is unavoidable{}.",
                     figure(proven_violation(result, tier)), level_of(problem, result, tier));
}

std::string amount_sentence(const Problem& problem, const Evaluation& evaluation, const Context& context,
                            int tier) {
  const TierViolation& violation = evaluation.tiers[tier];
  const std::string worst = figure(violation.worst);
  if (!is_random(problem, evaluation)) return fmt::format("The weighted violation is {}.", worst);
  std::string mean = figure(violation.expected);
  if (!evaluation.exact && estimates_model(evaluation, context) && std::isfinite(violation.half_width))
    mean += " +/- " + figure(violation.half_width);
  // After training, the worst may be a path of the search, and not one of the sample.
  const std::string scenario = evaluation.exact    ? "scenario"
                               : context.simulated ? fmt::format("{} scenario", scenario_adjective(context))
                                                   : "scenario found";
  return fmt::format("The weighted violation is {} in the worst {} and {} on average.", worst, scenario,
                     mean);
}

// Only the weighted sum is ever proven least: another policy may spread it over other constraints.
std::vector<std::string> avoidability(const Problem& problem, const Result& result, const Context& context,
                                      int tier) {
  if (!estimates_model(*result.evaluation, context))
    return {"Nothing is proven about these scenarios alone: another policy may violate less in them."};
  if (context.share_left)
    return {"The policy's bounds are for the whole endless horizon, and not for these stages alone."};
  if (is_bought(result, tier)) return {};
  const auto is_forced = [&](const Attribution& attribution) {
    return problem.entities[attribution.entity].tier == tier &&
           attribution.unavoidable + attribution.outranked + attribution.traded > 0;
  };
  const bool is_proven = proven_violation(result, tier) > 0;
  if (!is_proven && context.explanation && std::ranges::any_of(context.explanation->violations, is_forced))
    return {"This run proves no bound on it, but not all of it is avoidable: see Why."};
  if (result.method == Method::penalty)
    return {"It was traded against the penalty, so it may be avoidable; --method pf finds out."};
  if (tier > 0 && !result.tiers[tier - 1].settled)
    return {"Nothing is proven about it until the higher priorities settle."};
  const bool settled = result.tiers[tier].settled;
  if (!is_proven) {
    return {settled ? "None of it is proven unavoidable, but it is within the run's tolerance of zero."
                    : "None of it is proven unavoidable: more training may remove it."};
  }
  const std::string proven = proven_sentence(problem, result, tier);
  if (!settled || result.evaluation->infeasible_scenarios > 0)
    return {proven, "The policy's violation has not settled: more training may lower it."};
  if (!result.evaluation->exact) return {proven, "On the sample, the policy has reached that bound."};
  return {fmt::format("That is unavoidable: no policy violates less{}.", level_of(problem, result, tier))};
}

std::string uncapitalized(std::string sentence) {
  sentence.front() = static_cast<char>(sentence.front() - 'A' + 'a');
  return sentence;
}

// Where there are several tiers, the first line names this one.
std::string lines_for(const Problem& problem, int tier, const std::vector<std::string>& sentences) {
  std::string text;
  for (const std::string& sentence : sentences) {
    const bool names_tier = text.empty() && tier_count(problem) > 1;
    text += names_tier ? fmt::format("  With {}: {}\n", tier_name(problem, tier), uncapitalized(sentence))
                       : fmt::format("{:{}}{}\n", "", tier_count(problem) > 1 ? 4 : 2, sentence);
  }
  return text;
}

std::string first_saving_sentence(const Problem& problem, const FirstSaving& saving, bool violates) {
  const std::string tier =
      tier_count(problem) > 1 ? " with " + tier_name(problem, tier_count(problem) - 1) : "";
  const std::string_view verb = gain_word(problem);
  if (saving.amount == 0)
    return fmt::format("  {} violation{} would {} nothing.\n", violates ? "More" : "A", tier, verb);
  const std::string_view measure = is_deterministic(problem)  ? ""
                                   : saving.in_every_scenario ? " in every scenario"
                                                              : " on average";
  return fmt::format("  {} unit of weighted violation{}{} would {} {}{}.\n",
                     violates ? "One more" : "The first", tier, measure, verb, saving.exact ? "" : "at most ",
                     figure(saving.amount));
}

}  // namespace

std::string amounts_text(const Problem& problem, const Result& result, const Context& context) {
  std::string text;
  for (int tier = 0; tier < tier_count(problem); ++tier) {
    if (tier_count(problem) > 1 && result.evaluation->tiers[tier].worst == 0 &&
        proven_violation(result, tier) == 0) {
      text += lines_for(problem, tier, {"All are met."});
      continue;
    }
    std::vector<std::string> sentences = avoidability(problem, result, context, tier);
    sentences.insert(sentences.begin(), amount_sentence(problem, *result.evaluation, context, tier));
    text += lines_for(problem, tier, sentences);
  }
  return text;
}

std::string proven_text(const Problem& problem, const Result& result) {
  std::string text;
  for (int tier = 0; tier < tier_count(problem); ++tier) {
    if (proven_violation(result, tier) > 0)
      text += lines_for(problem, tier, {proven_sentence(problem, result, tier)});
  }
  return text;
}

std::string worst_violation_text(const Problem& problem, const Evaluation& evaluation) {
  for (int tier = 0; tier < tier_count(problem); ++tier) {
    if (const double worst = evaluation.tiers[tier].worst; worst > 0)
      return figure(worst) + (tier_count(problem) > 1 ? fmt::format(" ({})", tier_name(problem, tier)) : "");
  }
  return "";
}

std::string price_text(const Problem& problem, const Result& result, const Context& context) {
  if (is_bought(result, tier_count(problem) - 1)) {
    return fmt::format(
        "  The policy is a point of a frontier: it accepts violation wherever a unit saves over {}.\n",
        figure(*result.frontier_price));
  }
  std::string text;
  if (result.violation_price) {
    text = fmt::format(
        "  To use the room that the gap leaves, it accepts more violation on average where a unit saves over "
        "{}.\n",
        figure(*result.violation_price));
  }
  if (const std::optional<FirstSaving> saving = first_saving_of(result, context); saving && result.evaluation)
    text += first_saving_sentence(problem, *saving, result.evaluation->tiers.back().worst > 0);
  return text;
}

}  // namespace pfsddp::report
