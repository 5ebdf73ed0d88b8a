#include "report/failure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "report/tally.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

using Kind = Culprit::Kind;

constexpr int most_groups = 12;  // Source lines shown.
constexpr int most_names = 4;    // Indexed names for each of them.
constexpr int most_outcomes = 6;

// The culprits of one kind that stem from one declaration.
struct Group {
  Kind kind = Kind::row;
  SymbolIndex symbol{};
  std::map<EntityIndex, std::set<double>> values{};  // Those of the bounds or initial states involved.
  std::set<int> stages{};
};

std::optional<double> value_of(const Problem& problem, const Culprit& culprit) {
  const Stage& stage = problem.stages[culprit.stage];
  if (culprit.kind == Kind::initial_state) {
    if (culprit.stage > 0 || culprit.position >= count(problem.initial_state)) return std::nullopt;
    return problem.initial_state[culprit.position];
  }
  if (culprit.kind != Kind::lower_bound && culprit.kind != Kind::upper_bound) return std::nullopt;
  const Field field = culprit.kind == Kind::lower_bound ? Field::column_lower : Field::column_upper;
  for (int outcome = 0; outcome < count(stage.outcomes); ++outcome) {
    if (culprit.outcome >= 0 && culprit.outcome != outcome) continue;
    for (const Change& change : stage.outcomes[outcome].changes) {
      if (change.field != field || change.position != culprit.position) continue;
      // A random bound has no one value unless the outcome is known.
      return culprit.outcome >= 0 ? std::optional(change.value) : std::nullopt;
    }
  }
  return field_of(stage.base, field)[culprit.position];
}

// Constraints come first, and among them those of the stage where the run failed.
std::vector<Group> groups_of(const Problem& problem, const Conflict& conflict) {
  std::vector<Group> groups;
  for (const Culprit& culprit : conflict.culprits) {
    const Stage& stage = problem.stages[culprit.stage];
    const EntityIndex entity = culprit.kind == Kind::row ? stage.rows[RowIndex(culprit.position)]
                                                         : stage.columns[ColumnIndex(culprit.position)];
    if (!is_shown(problem, entity)) continue;
    const SymbolIndex symbol = problem.entities[entity].symbol;
    auto group = std::ranges::find_if(
        groups, [&](const Group& known) { return known.kind == culprit.kind && known.symbol == symbol; });
    if (group == groups.end()) group = groups.insert(group, Group{culprit.kind, symbol});
    std::set<double>& values = group->values[entity];
    if (const auto value = value_of(problem, culprit)) values.insert(*value);
    group->stages.insert(stage.number);
  }
  std::ranges::stable_sort(groups, {}, [](const Group& group) {
    return std::tuple(group.kind, -*group.stages.rbegin(), group.stages.size());
  });
  return groups;
}

std::string names_text(const Problem& problem, const Group& group) {
  const std::string_view relation = group.kind == Kind::lower_bound   ? ">="
                                    : group.kind == Kind::upper_bound ? "<="
                                                                      : "=";
  std::vector<std::string> names;
  for (const auto& [entity, values] : group.values) {
    if (count(names) == most_names) break;
    names.push_back(name_of(problem, entity));
    if (values.size() == 1) names.back() += fmt::format(" {} {}", relation, figure(*values.begin()));
  }
  const int more = count(group.values) - count(names);
  return fmt::format("{}{}", fmt::join(names, ", "), more > 0 ? fmt::format(" and {} more", more) : "");
}

std::string group_text(const Problem& problem, const Group& group) {
  const std::string names = names_text(problem, group);
  const std::string stages = fmt::format("in stage{} {}", group.stages.size() > 1 ? "s" : "",
                                         ranges({group.stages.begin(), group.stages.end()}));
  switch (group.kind) {
    case Kind::row:
      return fmt::format("constraint {} {}", names, stages);
    case Kind::lower_bound:
      return fmt::format("lower bound {} {}", names, stages);
    case Kind::upper_bound:
      return fmt::format("upper bound {} {}", names, stages);
    case Kind::initial_state:
      return fmt::format("initial value {}", names);
    case Kind::rises:
      return fmt::format("{} can rise without limit {}", names, stages);
    case Kind::falls:
      return fmt::format("{} can fall without limit {}", names, stages);
  }
  return {};
}

// ` in stage 3 (rain = 0)`, or nothing if the place is unknown.
std::string place_text(const Problem& problem, const Result& result) {
  if (!result.conflict) return "";
  const Stage& stage = problem.stages[result.conflict->stage];
  const int outcome = result.conflict->outcome;
  const std::string label = outcome >= 0 ? stage.outcomes[outcome].label : "";
  return fmt::format(" in stage {}{}", stage.number, label.empty() ? "" : " (" + label + ")");
}

// The draws, besides that of the headline, under which the conflict arises.
void add_outcomes(Diagnostic& diagnostic, const Problem& problem, const Conflict& conflict) {
  std::set<std::pair<int, int>> involved;
  for (const Culprit& culprit : conflict.culprits) {
    if (culprit.outcome >= 0 && problem.stages[culprit.stage].outcomes.size() > 1) {
      involved.emplace(culprit.stage, culprit.outcome);
    }
  }
  involved.erase({conflict.stage, conflict.outcome});
  int shown = 0;
  for (const auto& [position, outcome] : involved) {
    if (shown++ == most_outcomes) {
      diagnostic.notes.push_back(fmt::format("and {} more outcomes", count(involved) - most_outcomes));
      break;
    }
    const Stage& stage = problem.stages[position];
    diagnostic.notes.push_back(
        fmt::format("it involves the outcome {} of stage {}", stage.outcomes[outcome].label, stage.number));
  }
}

void add_groups(Diagnostic& diagnostic, const Problem& problem, const std::vector<Group>& groups) {
  if (groups.empty()) return;
  diagnostic.span = problem.symbols[groups.front().symbol].origin;
  diagnostic.span.line_text.clear();  // The first note shows that line.
  for (int k = 0; k < std::min(count(groups), most_groups); ++k) {
    diagnostic.related.push_back({problem.symbols[groups[k].symbol].origin, group_text(problem, groups[k])});
  }
  if (count(groups) > most_groups) {
    diagnostic.notes.push_back(
        fmt::format("{} more constraints, bounds or initial values take part", count(groups) - most_groups));
  }
}

// The declared names of the conflicting constraints, or of the decisions that run away.
std::vector<std::string> leading_names(const Problem& problem, const std::vector<Group>& groups) {
  std::vector<std::string> names;
  for (const Group& group : groups) {
    if (group.kind != Kind::row && group.kind != Kind::rises && group.kind != Kind::falls) continue;
    const std::string name = fmt::format("`{}`", problem.symbols[group.symbol].name);
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  }
  if (count(names) > most_names) {
    names.resize(most_names + 1);
    names.back() = "...";
  }
  return names;
}

Diagnostic conflict_diagnostic(const Problem& problem, const Result& result) {
  const std::vector<Group> groups =
      result.conflict ? groups_of(problem, *result.conflict) : std::vector<Group>{};
  Diagnostic diagnostic;
  if (result.stop == Stop::infeasible) {
    diagnostic.code = "E701";
    diagnostic.message = "the constraints cannot all be met" + place_text(problem, result);
    diagnostic.help =
        "check the data, or declare one of these constraints `hard` if it is a rule that may give way";
  } else {
    diagnostic.code = "E702";
    diagnostic.message =
        (problem.sense == Sense::minimize ? "the cost is unbounded" : "the earnings are unbounded") +
        place_text(problem, result);
    diagnostic.help =
        "look for a missing bound or constraint, or a cost with the wrong sign; a `var` is free "
        "unless it is given bounds";
  }
  if (const std::vector<std::string> names = leading_names(problem, groups); !names.empty()) {
    diagnostic.message += fmt::format(": {}", fmt::join(names, ", "));
  }
  add_groups(diagnostic, problem, groups);
  if (result.conflict) add_outcomes(diagnostic, problem, *result.conflict);
  return diagnostic;
}

}  // namespace

std::optional<Diagnostic> failure_of(const Problem& problem, const Result& result) {
  switch (result.stop) {
    case Stop::infeasible:
    case Stop::unbounded:
      return conflict_diagnostic(problem, result);
    case Stop::numerical_failure:
      return Diagnostic{
          .code = "E703",
          .message = "the LP solver found no reliable solution" + place_text(problem, result),
          .help = "choose units that bring the model's coefficients, bounds and weights closer in size"};
    case Stop::too_large:
      return Diagnostic{
          .code = "E704",
          .message = fmt::format("the scenario tree has {}, too many for --method extensive",
                                 counted(tree_nodes(problem), "node")),
          .notes = {fmt::format("the single LP may hold up to {} rows, columns and nonzeros together",
                                figure(extensive_size_limit))},
          .help = "use --method pf, which never builds the tree, or fewer stages or outcomes"};
    default:
      return std::nullopt;
  }
}

}  // namespace pfsddp::report
