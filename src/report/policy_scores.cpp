#include "report/policy_scores.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "report/csv/cells.hpp"
#include "report/names.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

std::string paired_text(const std::optional<Difference>& difference) {
  if (!difference) return "";
  const std::string mean = (difference->mean > 0 ? "+" : "") + figure(difference->mean);
  const bool has_interval = difference->half_width > 0 && std::isfinite(difference->half_width);
  return has_interval ? fmt::format("{} +/- {}", mean, figure(difference->half_width)) : mean;
}

std::string_view interval_note(const Context& context) {
  if (context.simulated == Source::tree) return "It is exact, since these are all the scenarios.";
  return context.simulated == Source::given
             ? "Its 95% interval holds only if these scenarios are a random sample."
             : "Its interval is at 95%.";
}

}  // namespace

std::string scores_text(const Problem& problem, const PolicyScores& scores, const Context& context) {
  const bool breaks =
      std::ranges::any_of(scores.policies, [](const PolicyScore& score) { return score.broken > 0; });
  const int tiers = has_hard_rows(problem) ? tier_count(problem) : 0;
  std::vector<std::vector<std::string>> rows{{"policy"}};
  for (int tier = 0; tier < tiers; ++tier)
    rows.back().insert(rows.back().end(),
                       {tiers > 1 ? "violation, " + tier_name(problem, tier) : "violation", "difference"});
  rows.back().insert(rows.back().end(), {std::string(objective_word(problem)), "difference"});
  if (breaks) rows.back().emplace_back("broken in");
  std::string notes;
  for (const PolicyScore& score : scores.policies) {
    std::vector<std::string>& row = rows.emplace_back(1, printable(score.name));
    const auto add = [&](const PolicyScore::Figure& own) {
      row.insert(row.end(), {figure(own.mean), paired_text(own.difference)});
    };
    std::for_each_n(score.violations.begin(), tiers, add);
    add(score.cost);
    if (breaks) row.push_back(figure(score.broken));
    if (score.reuse)
      notes += fmt::format("  For {}, {}.\n", printable(score.name), reuse_text(problem, *score.reuse));
  }
  return fmt::format(
      "{} on the same {}. All that stands above is of the last.\n{}"
      "  The figures are means. A difference is from the first policy, scenario by scenario.\n  {}\n{}",
      scores.policies.size(), counted(count(scores.scenarios), "scenario"), aligned(rows, 1),
      interval_note(context), notes);
}

std::string scores_csv(const Problem& problem, const PolicyScores& scores) {
  std::string text = "policy,scenario,probability,cost";
  for (int tier = 0; tier < tier_count(problem); ++tier) text += ',' + tier_column("violation", tier);
  text += '\n';
  for (const PolicyScore& score : scores.policies) {
    for (int k = 0; k < count(scores.scenarios); ++k) {
      text += fmt::format("{},{},{},{}", csv_cell(score.name), csv_cell(scores.scenarios[k]),
                          csv_number(scores.probabilities[k]), csv_number(score.cost.by_scenario[k]));
      for (const PolicyScore::Figure& violation : score.violations)
        text += ',' + csv_number(violation.by_scenario[k]);
      text += '\n';
    }
  }
  return text;
}

}  // namespace pfsddp::report
