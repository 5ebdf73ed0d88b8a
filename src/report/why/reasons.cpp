#include "report/why/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "report/why/conflicts.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr int most_detailed = 3;  // Violations whose conflicts the summary shows.
constexpr int most_constraints = 10;
constexpr int most_rivals = 3;
constexpr int most_members = 12;

constexpr std::string_view rest_hint = "--explain SECONDS prints all, and so does the report in --out DIR";

// ` (weight 2)`, unless it varies.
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
  return weights.size() == 1 ? fmt::format(" (weight {})", figure(*weights.begin())) : "";
}

// Writes the passage on one violated hard constraint, with a clause for each cause of its violation.
class AttributionWriter {
 public:
  AttributionWriter(const Problem& problem, const Result& result, const Attribution& attribution)
      : problem_(problem),
        result_(result),
        attribution_(attribution),
        name_(name_of(problem, attribution.entity)) {
    for (const Rival& rival : attribution.rivals) added_ += rival.added;
  }

  Passage write() && {
    if (!attribution_.examined)
      return {name_ + " was not examined: the time of --explain ran out, or the LP solver gave up."};
    std::vector<std::pair<double, std::string>> causes;
    if (attribution_.unavoidable > 0)
      causes.emplace_back(attribution_.unavoidable, "is unavoidable in itself");
    if (attribution_.traded > 0)
      causes.emplace_back(attribution_.traded, "was traded against " + rival_names());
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
    if (attribution_.traded > 0) add_trade();
    if (attribution_.traded_in)
      add_conflict("The hard constraints conflict because these cannot all hold:", *attribution_.traded_in);
    if (attribution_.unforced > 0) passage_.lines.push_back({unforced_reason()});
    return std::move(passage_);
  }

 private:
  // Whether the trade is explained by the worst scenario: removing the violation would raise the worst
  // scenario's, and would add no more to the rivals than it saves.
  [[nodiscard]] bool was_for_worst() const {
    return attribution_.added_to_worst > 0 && added_ < (1 + tie) * attribution_.traded;
  }

  [[nodiscard]] std::string rival_names() const {
    std::vector<std::string> names;
    for (const Rival& rival : attribution_.rivals) {
      if (count(names) < most_rivals) names.push_back(name_of(problem_, rival.entity));
    }
    if (count(attribution_.rivals) > most_rivals)
      names.push_back(fmt::format("{} more", count(attribution_.rivals) - most_rivals));
    if (names.empty()) return was_for_worst() ? "the worst scenario" : "other hard constraints";
    const std::string last = std::move(names.back());
    names.pop_back();
    return names.empty() ? last : fmt::format("{} and {}", fmt::join(names, ", "), last);
  }

  void add_trade() {
    const auto line = [&](const std::string& text, std::optional<EntityIndex> constraint = {}) {
      passage_.lines.push_back(
          {text, constraint ? std::optional(symbol_of(problem_, *constraint).origin) : std::nullopt});
    };
    line(fmt::format("To save a weighted {} of it{} would add{}",
                     figure(attribution_.traded + attribution_.unforced),
                     weight_text(problem_, attribution_.entity), attribution_.relaxed ? " at least" : ""));
    double rest = added_;
    for (int k = 0; k < std::min(count(attribution_.rivals), most_constraints); ++k) {
      const auto [entity, added] = attribution_.rivals[k];
      line(fmt::format("  {} to {}{}", figure(added), name_of(problem_, entity),
                       weight_text(problem_, entity)),
           entity);
      rest -= added;
    }
    if (count(attribution_.rivals) > most_constraints)
      line(fmt::format("  {} to other hard constraints", figure(rest)));
    if (was_for_worst()) {
      line(fmt::format("  {} to the worst scenario, which counts before the mean",
                       figure(attribution_.added_to_worst)));
    } else if (std::abs(added_ - attribution_.traded) <= tie * added_ && attribution_.unforced == 0 &&
               !attribution_.relaxed && !attribution_.scenario) {
      line(result_.method == Method::paper ? "The weights tie, so the choice was arbitrary."
                                           : "The weights tie, so the cost decided, if anything did.");
    }
  }

  [[nodiscard]] std::string unforced_verdict() const {
    if (attribution_.scenario) return "could be avoided if that scenario were certain";
    return attribution_.relaxed ? "has no cause that was found" : "is avoidable";
  }

  [[nodiscard]] std::string unforced_reason() const {
    const bool penalized = result_.method == Method::penalty;
    if (!attribution_.scenario)
      return penalized ? "The penalty may be too low to prevent it."
                       : "More training should remove what is avoidable.";
    const std::string_view other = penalized                   ? "The penalty may be too low, or the"
                                   : result_.violation_settled ? "The"
                                                               : "More training may help, or the";
    return fmt::format("{} policy traded it against what other scenarios need.", other);
  }

  void add_conflict(const char* opening, const Conflict& conflict) {
    passage_.lines.push_back({opening});
    std::vector<Group> groups = groups_of(problem_, conflict);
    std::ranges::stable_partition(groups, [&](const Group& group) {
      return group.kind == ConflictMember::Kind::row &&
             problem_.symbols[group.symbol].kind == SymbolKind::hard;
    });
    for (int k = 0; k < std::min(count(groups), most_members); ++k)
      passage_.lines.push_back(
          {"  " + group_text(problem_, groups[k]), problem_.symbols[groups[k].symbol].origin});
    if (count(groups) > most_members)
      passage_.lines.push_back(
          {fmt::format("  {} more constraints, bounds or initial values", count(groups) - most_members)});
    for (const std::string& draw : draws_of(problem_, conflict))
      passage_.lines.push_back({"  the draw " + draw});
  }

  static constexpr double tie = 1e-3;  // Relative.

  const Problem& problem_;
  const Result& result_;
  const Attribution& attribution_;
  std::string name_;
  double added_ = 0;  // To all rivals.
  Passage passage_;
};

// Notes on what was examined, where that is one scenario, one block, or a mean over the scenarios.
std::vector<std::string> caveats(const Problem& problem, const Explanation& explanation) {
  const auto any = [&](auto condition) { return std::ranges::any_of(explanation.violations, condition); };
  std::vector<std::string> texts;
  if (any([](const Attribution& attribution) { return attribution.examined && attribution.scenario; })) {
    texts.emplace_back(
        "The tree is large, so each violation was examined on one scenario. The cause may differ elsewhere.");
  } else if (!is_deterministic(problem) && any([](const Attribution& attribution) {
               return attribution.examined && attribution.unavoidable < attribution.violation;
             })) {
    texts.emplace_back("Amounts are means over all scenarios.");
  }
  if (any([](const Attribution& attribution) {
        return attribution.relaxed && attribution.unavoidable < attribution.violation;
      }))
    texts.emplace_back(
        "The model is large, so only each constraint's own block was examined: more may be unavoidable.");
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
  return examined == all ? opening + ", by acting earlier."
                         : fmt::format("{}: {} by acting earlier, and {} not examined.", opening, examined,
                                       all - examined);
}

}  // namespace

std::vector<Passage> passages_of(const Problem& problem, const Result& result,
                                 const Explanation& explanation) {
  std::vector<Passage> passages;
  passages.reserve(explanation.violations.size());
  for (const Attribution& attribution : explanation.violations)
    passages.push_back(AttributionWriter(problem, result, attribution).write());
  for (std::string& caveat : caveats(problem, explanation))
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
    const Passage passage = AttributionWriter(problem, result, explanation.violations[k]).write();
    text += wrapped("  ", printable(passage.heading), 6);
    if (in_full || k < most_detailed) text += lines_text(passage.lines);
  }
  for (const std::string& caveat : caveats(problem, explanation)) text += "  " + caveat + '\n';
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
