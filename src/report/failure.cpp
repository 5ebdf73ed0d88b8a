#include "report/failure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "problem/cycle.hpp"
#include "report/why/conflicts.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

using Kind = ConflictMember::Kind;

constexpr int most_lines = 12;  // Source lines shown.
constexpr int most_leading = 4;

// ` in stage 3 (rain = 0)`, or nothing if the place is unknown.
std::string place_text(const Problem& problem, const Result& result) {
  if (!result.conflict) return "";
  const Stage& stage = problem.stages[result.conflict->stage];
  const int outcome = result.conflict->outcome;
  const std::string label = outcome >= 0 ? stage.outcomes[outcome].label : "";
  const bool is_any_turn = result.stop == Stop::infeasible && is_in_cycle(problem, result.conflict->stage);
  return fmt::format(" in stage {}{}{}", stage.number, is_any_turn ? " of some turn" : "",
                     label.empty() ? "" : " (" + label + ")");
}

void add_groups(Diagnostic& diagnostic, const Problem& problem, const std::vector<Group>& groups) {
  if (groups.empty()) return;
  diagnostic.span = problem.symbols[groups.front().symbol].origin;
  diagnostic.span.line_text.clear();  // The first note shows that line.
  const int listed = listed_of(count(groups), most_lines);
  for (int k = 0; k < listed; ++k) {
    diagnostic.related.push_back({problem.symbols[groups[k].symbol].origin, group_text(problem, groups[k])});
  }
  if (count(groups) > listed) {
    diagnostic.notes.push_back(
        fmt::format("{} more constraints, bounds or initial values take part", count(groups) - listed));
  }
}

// The declared names of the conflicting constraints, or of the decisions along an unbounded ray.
std::vector<std::string> leading_names(const Problem& problem, const std::vector<Group>& groups) {
  std::vector<std::string> names;
  for (const Group& group : groups) {
    if (group.kind != Kind::row && group.kind != Kind::rises && group.kind != Kind::falls) continue;
    if (problem.symbols[group.symbol].kind == SymbolKind::internal) continue;
    const std::string name = fmt::format("`{}`", problem.symbols[group.symbol].name);
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  }
  if (count(names) > most_leading) {
    names.resize(most_leading + 1);
    names.back() = "...";
  }
  return names;
}

// Notes whether the conflict is irreducible and, if so, the least relaxation of one row of the suggested
// constraint that ends it.
void add_minimality(Diagnostic& diagnostic, const Problem& problem, const Conflict& conflict,
                    const Remedy& remedy) {
  if (conflict.leeways.empty()) {
    diagnostic.notes.emplace_back(
        problem.cycle
            ? "the stages repeat, and these may conflict only after many turns; not all of them may be needed"
            : "together these prove the conflict, but it may not need them all");
    return;
  }
  diagnostic.notes.emplace_back("the conflict is minimal: without any one of these, the others can hold");
  std::optional<int> nearest;
  for (int k = 0; k < count(conflict.members) && !remedy.constraints.empty(); ++k) {
    const ConflictMember& member = conflict.members[k];
    if (member.kind != Kind::row ||
        problem.entities[entity_of(problem, member)].symbol != remedy.constraints.front())
      continue;
    if (!nearest || conflict.leeways[k] <= conflict.leeways[*nearest] * (1 + 1e-9)) nearest = k;
  }
  if (!nearest) return;
  const ConflictMember& member = conflict.members[*nearest];
  diagnostic.notes.push_back(
      fmt::format("it ends if `{}` gives way by {} in stage {}", name_of(problem, entity_of(problem, member)),
                  figure(conflict.leeways[*nearest]), problem.stages[member.stage].number));
}

std::string remedy_help(const Problem& problem, const Remedy& remedy, bool imported) {
  const auto is_terminal = [&](SymbolIndex symbol) {
    return problem.symbols[symbol].name == "terminal.feasible";
  };
  if (!problem.terminal.empty() && std::ranges::any_of(remedy.constraints, is_terminal)) {
    return "no end of this model keeps the later stages feasible: check the data, or declare their "
           "constraint `hard` in the other model; in a table of cuts, that is the kind `violation`";
  }
  std::vector<std::string> names;
  names.reserve(remedy.constraints.size());
  for (const SymbolIndex symbol : remedy.constraints)
    names.push_back(
        fmt::format(fmt::runtime(imported ? "--hard '{}'" : "`{}`"), problem.symbols[symbol].name));
  if (names.empty()) {
    return imported ? "check the data, or name a row that may give way with `--hard PATTERN`"
                    : "check the data, or declare one of these constraints `hard` if it may be violated";
  }
  const std::string action = imported ? fmt::format("add {}", fmt::join(names, " "))
                                      : fmt::format("declare {} `hard`", fmt::join(names, " and "));
  return fmt::format("check the data, or {}{}", action,
                     remedy.suffices ? ": the other constraints can then be met" : "");
}

Diagnostic conflict_diagnostic(const Problem& problem, const Result& result, const Remedy& remedy,
                               bool imported) {
  const std::vector<Group> groups =
      result.conflict ? groups_of(problem, *result.conflict) : std::vector<Group>{};
  Diagnostic diagnostic;
  if (result.stop == Stop::infeasible) {
    diagnostic.code = "E701";
    diagnostic.message = "the constraints cannot all be met" + place_text(problem, result);
    diagnostic.help = remedy_help(problem, remedy, imported);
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
  if (!result.conflict) return diagnostic;
  for (const std::string& draw : draws_of(problem, *result.conflict, ""))
    diagnostic.notes.push_back("it involves " + draw);
  if (result.stop == Stop::infeasible) add_minimality(diagnostic, problem, *result.conflict, remedy);
  return diagnostic;
}

// Whether numbers of one kind are so far apart that they may well be why the solver failed.
bool spans_many_magnitudes(const Problem& problem) {
  const auto spans = [&](std::initializer_list<Field> fields) {
    double least = infinity;
    double most = 0;
    const auto add = [&](double value) {
      if (value == 0 || !std::isfinite(value)) return;
      least = std::min(least, std::abs(value));
      most = std::max(most, std::abs(value));
    };
    for (const Stage& stage : problem.stages) {
      for (const Field field : fields) {
        std::ranges::for_each(field_of(stage.base, field), add);
        for (const Outcome& outcome : stage.outcomes) {
          for (const Change& change : outcome.changes) add(change.field == field ? change.value : 0);
        }
      }
    }
    return most > limits::coefficient_range * least;
  };
  return spans({Field::coefficient}) || spans({Field::cost_coefficient}) || spans({Field::weight}) ||
         spans({Field::row_lower, Field::row_upper, Field::column_lower, Field::column_upper});
}

}  // namespace

Diagnostic endless_tree(std::string_view option, std::string help) {
  return {.code = "E705",
          .message = fmt::format(
              "{} cannot take a model with `repeat`: its horizon is endless, and so is its scenario tree",
              option),
          .help = std::move(help)};
}

std::optional<Diagnostic> failure_of(const Problem& problem, const Result& result, const Remedy& remedy,
                                     bool imported) {
  switch (result.stop) {
    case Stop::infeasible:
    case Stop::unbounded:
      return conflict_diagnostic(problem, result, remedy, imported);
    case Stop::numerical_failure:
      if (result.state_runs_away) {
        return Diagnostic{.code = "E703",
                          .message = "a state grows past what can be computed",
                          .help = "give it a limit, or follow fewer --stages"};
      }
      if (has_integers(problem)) {
        return Diagnostic{
            .code = "E703",
            .message = "the search for whole values found no reliable solution" + place_text(problem, result),
            .help =
                "give every integer bounds, and keep its coefficients no larger than they must be; or try "
                "another --seed or --cuts"};
      }
      return Diagnostic{
          .code = "E703",
          .message = "the LP solver found no reliable solution" + place_text(problem, result),
          .help = spans_many_magnitudes(problem)
                      ? "choose units that bring the model's coefficients, bounds and weights closer in size"
                      : "the model's numbers are not to blame; try another --seed, or --method extensive if "
                        "the tree is small"};
    case Stop::dead_end:
      return Diagnostic{.code = "E706",
                        .message =
                            "the policy reaches a state at which the constraints can be met in fractions, "
                            "but not in whole numbers" +
                            place_text(problem, result),
                        .notes = {"no cut can exclude that state: it lies between others that have a whole "
                                  "decision, and not all states are binary",
                                  "the model may still have a policy"},
                        .help =
                            "declare the constraints that may give way as `hard`, make the states binary, or "
                            "use --method extensive"};
    case Stop::too_large:
      if (problem.cycle)
        return endless_tree("--method extensive",
                            "use --method pf, or drop `repeat` to solve a finite horizon");
      return Diagnostic{
          .code = "E704",
          .message = fmt::format("the scenario tree has {}, too many for --method extensive",
                                 counted(tree_nodes(problem), "node")),
          .notes = {fmt::format("the extensive form may hold up to {} rows, columns and nonzeros together",
                                figure(extensive_size_limit))},
          .help = "use --method pf, which never builds the tree, or fewer stages or outcomes"};
    default:
      return std::nullopt;
  }
}

}  // namespace pfsddp::report
