#include "report/why/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <span>

#include "base/text.hpp"
#include "report/names.hpp"
#include "report/why/conflicts.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr int most_detailed = 3;  // Violations whose conflicts the summary shows.
constexpr int most_constraints = 10;
constexpr int most_rivals = 3;
constexpr int most_members = 12;

constexpr std::string_view rest_hint = "--explain SECONDS prints all, and so does the report in --out DIR";

// ` (weight 2)`, unless it varies; or ` (priority 1, weight 2)`.
std::string weight_text(const Problem& problem, EntityIndex constraint) {
  std::set<double> weights;
  for (const Stage& stage : problem.stages) {
    const auto row = std::ranges::find(stage.rows, constraint);
    if (row == stage.rows.end()) continue;
    const int position = static_cast<int>(row - stage.rows.begin());
    weights.insert(stage.base.weight[RowIndex(position)]);
    for (const Outcome& outcome : stage.outcomes) {
      for (const Change& change : outcome.changes) {
        if (change.field == Field::weight && change.position == position) weights.insert(change.value);
      }
    }
  }
  std::vector<std::string> facts;
  if (tier_count(problem) > 1) facts.push_back(tier_name(problem, problem.entities[constraint].tier));
  if (weights.size() == 1) facts.push_back("weight " + figure(*weights.begin()));
  return facts.empty() ? "" : fmt::format(" ({})", joined(facts));
}

double sum_of(std::span<const Rival> rivals) {
  double sum = 0;
  for (const Rival& rival : rivals) sum += rival.added;
  return sum;
}

// `a, b, c and 5 more`.
std::string rival_names(const Problem& problem, const std::vector<Rival>& rivals) {
  std::vector<std::string> names;
  for (const Rival& rival : std::span(rivals).first(listed_of(count(rivals), most_rivals)))
    names.push_back(name_of(problem, rival.entity));
  if (count(names) < count(rivals)) names.push_back(fmt::format("{} more", count(rivals) - count(names)));
  const std::string last = std::move(names.back());
  names.pop_back();
  return names.empty() ? last : fmt::format("{} and {}", fmt::join(names, ", "), last);
}

// Writes the passage on one violated hard constraint, with a clause for each cause of its violation.
class AttributionWriter {
 public:
  AttributionWriter(const Problem& problem, const Result& result, const Attribution& attribution)
      : problem_(problem),
        result_(result),
        attribution_(attribution),
        name_(name_of(problem, attribution.entity)),
        added_(sum_of(attribution.rivals)) {}

  Passage write() && {
    if (!attribution_.examined)
      return {name_ + " was not examined: the time of --explain ran out, or the LP solver gave up."};
    std::vector<std::pair<double, std::string>> causes;
    if (attribution_.unavoidable > 0)
      causes.emplace_back(attribution_.unavoidable, "is unavoidable in itself");
    if (attribution_.outranked > 0) causes.emplace_back(attribution_.outranked, outranked_verdict());
    if (attribution_.traded > 0) causes.emplace_back(attribution_.traded, traded_verdict());
    if (attribution_.unforced > 0) causes.emplace_back(attribution_.unforced, unforced_verdict());
    std::vector<std::string> clauses;
    clauses.reserve(causes.size());
    for (const auto& [amount, verdict] : causes) clauses.push_back(figure(amount) + ' ' + verdict);
    const std::string subject =
        name_ + (attribution_.scenario ? ", in the scenario that violates it most" : "");
    passage_.heading = causes.size() == 1
                           ? fmt::format("{}: its violation {}.", subject, causes.front().second)
                           : fmt::format("{}: of its weighted violation of {}, {}.", subject,
                                         figure(attribution_.violation), fmt::join(clauses, "; "));
    if (attribution_.forced_by)
      add_conflict("Whatever the weights, these cannot all hold:", *attribution_.forced_by);
    if (attribution_.outranked > 0) add_priorities();
    if (attribution_.traded > 0) add_trade();
    if (attribution_.traded_in)
      add_conflict("The hard constraints conflict because these cannot all hold:", *attribution_.traded_in);
    if (attribution_.unforced > 0) add_unforced();
    return std::move(passage_);
  }

 private:
  [[nodiscard]] std::string outranked_verdict() const {
    const std::vector<Rival>& higher = attribution_.gave_way_to;
    return "gave way to a higher priority" + (higher.empty() ? "" : ": " + rival_names(problem_, higher));
  }

  // The worst scenario decides if what the rivals alone would suffer does not outweigh the saving.
  [[nodiscard]] std::string traded_verdict() const {
    if (attribution_.rivals.empty()) return "was traded against the worst scenario";
    const bool for_worst = attribution_.added_to_worst > 0 && added_ < (1 + tie) * attribution_.traded;
    return fmt::format("was traded against {}{}", rival_names(problem_, attribution_.rivals),
                       for_worst ? ", for the sake of the worst scenario" : "");
  }

  void add_line(std::string text) { passage_.lines.push_back({std::move(text)}); }

  void add_rivals(std::span<const Rival> rivals) {
    const int listed = listed_of(count(rivals), most_constraints);
    for (const auto& [entity, added] : rivals.first(listed)) {
      passage_.lines.push_back({fmt::format("  {} to {}{}", figure(added), name_of(problem_, entity),
                                            weight_text(problem_, entity)),
                                symbol_of(problem_, entity).origin});
    }
    if (const std::span<const Rival> rest = rivals.subspan(listed); !rest.empty())
      add_line(fmt::format("  {} in all to {} more hard constraints", figure(sum_of(rest)), rest.size()));
  }

  void add_priorities() {
    const std::string saving =
        fmt::format("To save a weighted {} of it{} would add", figure(attribution_.outranked),
                    weight_text(problem_, attribution_.entity));
    if (attribution_.gave_way_to.empty())
      return add_line(saving + " to the worst scenario of a higher priority.");
    add_line(saving + (attribution_.relaxed ? " at least" : ""));
    add_rivals(attribution_.gave_way_to);
  }

  void add_trade() {
    add_line(fmt::format("To save a weighted {} of it{} would add{}", figure(attribution_.traded),
                         weight_text(problem_, attribution_.entity),
                         attribution_.relaxed ? " at least" : ""));
    add_rivals(attribution_.rivals);
    if (attribution_.added_to_worst > 0) {
      add_line(fmt::format("  {} to the worst scenario, which counts before the mean",
                           figure(attribution_.added_to_worst)));
    } else if (std::abs(added_ - attribution_.traded) <= tie * added_ && !attribution_.relaxed &&
               !attribution_.scenario) {
      const bool cost_decided = result_.method != Method::paper && result_.stop == Stop::converged;
      add_line(cost_decided ? "The weights tie, so the cost decided, if anything did."
                            : "The weights tie, so the choice may have been arbitrary.");
    }
  }

  void add_unforced() {
    if (!attribution_.outweighed.empty()) {
      const std::string_view scope = attribution_.scenario  ? "In that scenario, no"
                                     : attribution_.relaxed ? "In its block, no"
                                                            : "No";
      add_line(fmt::format("{} trade justifies a weighted {} of it. A {} saves that, and adds", scope,
                           figure(attribution_.unforced),
                           has_integers(problem_) ? "plan in fractions" : "better plan"));
      add_rivals(attribution_.outweighed);
    }
    add_line(unforced_reason());
  }

  [[nodiscard]] std::string unforced_verdict() const {
    if (has_integers(problem_)) {
      return result_.violation_settled() && !attribution_.scenario && !attribution_.relaxed
                 ? "comes from the integer decisions"
                 : "may come from the integer decisions";
    }
    if (attribution_.scenario) return "could be avoided if that scenario were certain";
    return attribution_.relaxed ? "has no cause that was found" : "is avoidable";
  }

  // Each thing that may be behind the unforced part. None of them is proven.
  [[nodiscard]] std::string unforced_reason() const {
    std::vector<std::string_view> sentences;
    if (has_integers(problem_))
      sentences.emplace_back("Without integrality it could be avoided, as --relax shows.");
    if (attribution_.scenario)
      sentences.emplace_back(
          "The policy cannot foresee the scenario, and may have made a trade with other scenarios.");
    if (attribution_.relaxed) sentences.emplace_back("Constraints outside its block may force it.");
    if (result_.method == Method::penalty) {
      sentences.emplace_back(
          result_.stop == Stop::converged
              ? "The penalty may be too low to prevent it."
              : "The penalty may be too low to prevent it, or more training may remove it.");
    } else if (!result_.violation_settled()) {
      sentences.emplace_back(result_.stop == Stop::integer_gap
                                 ? "No cut shows whether whole decisions could avoid it too."
                                 : "More training may remove it.");
    } else if (result_.measure == ViolationMeasure::worst &&
               !result_.tiers[problem_.entities[attribution_.entity].tier].expected &&
               !is_deterministic(problem_)) {
      sentences.emplace_back(
          "This run proves only that the worst scenario's violation is least, not the mean.");
    } else if (sentences.empty()) {
      sentences.emplace_back(
          "Beside the whole violation, it is within the tolerance at which the run ended.");
    }
    return fmt::format("{}", fmt::join(sentences, " "));
  }

  void add_conflict(const char* opening, const Conflict& conflict) {
    passage_.lines.push_back({opening});
    std::vector<Group> groups = groups_of(problem_, conflict);
    std::ranges::stable_partition(groups, [&](const Group& group) {
      return group.kind == ConflictMember::Kind::row &&
             problem_.symbols[group.symbol].kind == SymbolKind::hard;
    });
    const int listed = listed_of(count(groups), most_members);
    for (int k = 0; k < listed; ++k)
      passage_.lines.push_back(
          {"  " + group_text(problem_, groups[k]), problem_.symbols[groups[k].symbol].origin});
    if (count(groups) > listed)
      passage_.lines.push_back(
          {fmt::format("  {} more constraints, bounds or initial values", count(groups) - listed)});
    for (const std::string& draw : draws_of(problem_, conflict, "the draw ")) add_line("  " + draw);
  }

  static constexpr double tie = 1e-3;  // Relative.

  const Problem& problem_;
  const Result& result_;
  const Attribution& attribution_;
  std::string name_;
  double added_;  // To all rivals.
  Passage passage_;
};

// Notes on what was examined, where that is one scenario, one block, or a mean over the scenarios.
std::vector<std::string> caveats(const Problem& problem, const Result& result,
                                 const Explanation& explanation) {
  const auto any = [&](auto condition) { return std::ranges::any_of(explanation.violations, condition); };
  const auto is_split = [](const Attribution& found) {
    return found.examined && found.unavoidable < found.violation;
  };
  const auto has_scenario = [](const Attribution& found) { return found.scenario != nullptr; };
  const auto has_trade = [](const Attribution& found) { return found.traded + found.outranked > 0; };
  std::vector<std::string> texts;
  if (!is_deterministic(problem) &&
      any([&](const Attribution& found) { return is_split(found) && !found.scenario; })) {
    texts.emplace_back(any(has_scenario) ? "Amounts are means over all scenarios, unless one is named."
                                         : "Amounts are means over all scenarios.");
  }
  if (explanation.excerpt) {
    texts.push_back(
        fmt::format("The horizon is endless, so each violation was examined on the first {} of one scenario, "
                    "without discounts. Later stages may be the cause of more.",
                    counted(explanation.excerpt->stages.back().number, "stage")));
  } else if (any([](const Attribution& found) { return found.examined && found.scenario; })) {
    texts.push_back(
        fmt::format("The tree is large, so {} examined on one scenario. The cause may differ elsewhere.",
                    std::ranges::all_of(explanation.violations, has_scenario) ? "each violation was"
                                                                              : "some violations were"));
  }
  if (any([&](const Attribution& found) { return has_trade(found) && found.scenario; }))
    texts.emplace_back("A trade that pays in one scenario need not pay on average.");
  if (any([&](const Attribution& found) { return is_split(found) && found.relaxed; }))
    texts.emplace_back(
        "The model is large, so only each constraint's own block was examined: more may be unavoidable.");
  if (result.method != Method::penalty && !result.violation_settled() && any(has_trade))
    texts.emplace_back("The violation has not settled, so further training may trade differently.");
  return texts;
}

std::string place_text(const SourceSpan& span) {
  const std::string file = printable(std::filesystem::path(span.file).filename().string());
  return span.line > 0 ? fmt::format("{}:{}", file, span.line) : file;
}

// The lines that are indented get a column for their places.
std::string lines_text(const std::vector<Passage::Line>& lines) {
  std::size_t width = 0;
  for (const Passage::Line& line : lines)
    width = std::max(width, line.span ? place_text(*line.span).size() : 0);
  std::string text;
  for (const Passage::Line& line : lines) {
    const std::string opening =
        line.text.starts_with(' ')
            ? fmt::format("      {:{}}  ", line.span ? place_text(*line.span) : "", width)
            : "    ";
    text +=
        wrapped(opening, printable(line.text.substr(line.text.find_first_not_of(' '))), count(opening) + 2);
  }
  return text;
}

std::string early_stages(const Problem& problem, const Temporary& temporary) {
  std::set<int> numbers;
  for (const int stage : temporary.stages) numbers.insert(problem.stages[stage].number);
  return stages_text(numbers);
}

std::string temporary_opening(const Explanation& explanation) {
  const int all = count(explanation.temporary);
  const auto examined = std::ranges::count_if(
      explanation.temporary, [](const Temporary& temporary) { return temporary.act_from.has_value(); });
  const std::string opening = fmt::format("{} that an early policy violated {} now met",
                                          counted(all, "hard constraint"), all == 1 ? "is" : "are");
  if (examined == all) return opening + ", by acting earlier.";
  if (examined == 0) return opening + ", in a way that was not examined.";
  return fmt::format("{}: {} by acting earlier, and {} not examined.", opening, examined, all - examined);
}

}  // namespace

std::vector<Passage> passages_of(const Problem& problem, const Result& result,
                                 const Explanation& explanation) {
  std::vector<Passage> passages;
  passages.reserve(explanation.violations.size());
  for (const Attribution& attribution : explanation.violations)
    passages.push_back(AttributionWriter(explained(problem, explanation), result, attribution).write());
  for (std::string& caveat : caveats(problem, result, explanation))
    passages.front().lines.push_back({std::move(caveat)});
  if (explanation.temporary.empty()) return passages;
  Passage& early = passages.emplace_back("Temporarily infeasible: " + temporary_opening(explanation));
  for (const Temporary& temporary : explanation.temporary) {
    std::string text = fmt::format("{} was violated in {}, by up to {}.", name_of(problem, temporary.entity),
                                   early_stages(problem, temporary), figure(temporary.largest));
    if (temporary.act_from)
      text += fmt::format(" To meet it, act from stage {}.", problem.stages[*temporary.act_from].number);
    early.lines.push_back({std::move(text), symbol_of(problem, temporary.entity).origin});
  }
  return passages;
}

std::string violation_reasons_text(const Problem& problem, const Result& result,
                                   const Explanation& explanation, bool in_full) {
  const int all = count(explanation.violations);
  if (all == 0) return "";
  const int listed = in_full ? all : std::min(all, most_constraints);
  std::string text = "the cause of each violation.\n";
  for (int k = 0; k < listed; ++k) {
    const Passage passage =
        AttributionWriter(explained(problem, explanation), result, explanation.violations[k]).write();
    text += wrapped("  ", printable(passage.heading), 6);
    if (in_full || k < most_detailed) text += lines_text(passage.lines);
  }
  for (const std::string& caveat : caveats(problem, result, explanation)) text += "  " + caveat + '\n';
  if (!in_full && all > most_detailed) {
    text += listed < all ? fmt::format("  And {} more. {}.\n", all - listed, rest_hint)
                         : fmt::format("  For the other conflicts: {}.\n", rest_hint);
  }
  return text;
}

std::string temporary_text(const Problem& problem, const Explanation& explanation, bool in_full) {
  const int all = count(explanation.temporary);
  if (all == 0) return "";
  const int listed = in_full ? all : std::min(all, most_constraints - 2);
  std::vector<std::vector<std::string>> rows{
      {"constraint", "violated in", "act from", "by up to", "until iteration"}};
  for (int k = 0; k < listed; ++k) {
    const Temporary& temporary = explanation.temporary[k];
    rows.push_back({printable(name_of(problem, temporary.entity)), early_stages(problem, temporary),
                    temporary.act_from ? fmt::format("stage {}", problem.stages[*temporary.act_from].number)
                                       : "not examined",
                    figure(temporary.largest),
                    temporary.last_iteration ? fmt::format("{}", *temporary.last_iteration) : "-"});
  }
  std::string text = temporary_opening(explanation) + '\n' + aligned(rows, 3);
  text += "  Act from: the last stage at which that policy could have changed course in time.\n";
  if (std::ranges::any_of(rows, [](const auto& row) { return row.back() == "-"; }))
    text +=
        "  A dash: training foresaw the trouble at once, but a plan that ignores the future runs into it.\n";
  if (listed < all) text += fmt::format("  And {} more. {}.\n", all - listed, rest_hint);
  return text;
}

}  // namespace pfsddp::report
