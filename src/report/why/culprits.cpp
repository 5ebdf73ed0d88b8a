#include "report/why/culprits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/names.hpp"
#include "report/tally.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

using Kind = Culprit::Kind;

constexpr int most_names = 4;  // Indexed names for each declaration.
constexpr int most_draws = 6;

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

// Whether the culprit's numbers differ between the stage's outcomes.
bool is_random(const Stage& stage, const Culprit& culprit) {
  const auto touches = [&](const Change& change) {
    if (culprit.kind != Kind::row) {
      return change.position == culprit.position &&
             change.field == (culprit.kind == Kind::lower_bound ? Field::column_lower : Field::column_upper);
    }
    if (change.field == Field::row_lower || change.field == Field::row_upper)
      return change.position == culprit.position;
    return change.field == Field::coefficient && change.position >= stage.matrix.start[culprit.position] &&
           change.position < stage.matrix.start[culprit.position + 1];
  };
  return stage.outcomes.size() > 1 && std::ranges::any_of(stage.outcomes, [&](const Outcome& outcome) {
           return std::ranges::any_of(outcome.changes, touches);
         });
}

}  // namespace

EntityIndex entity_of(const Problem& problem, const Culprit& culprit) {
  const Stage& stage = problem.stages[culprit.stage];
  return culprit.kind == Kind::row ? stage.rows[RowIndex(culprit.position)]
                                   : stage.columns[ColumnIndex(culprit.position)];
}

bool is_told(const Problem& problem, const Culprit& culprit) {
  const bool runs_away = culprit.kind == Kind::rises || culprit.kind == Kind::falls;
  return !runs_away || is_shown(problem, entity_of(problem, culprit));
}

std::vector<Group> groups_of(const Problem& problem, const Conflict& conflict) {
  std::vector<Group> groups;
  for (const Culprit& culprit : conflict.culprits) {
    const Stage& stage = problem.stages[culprit.stage];
    const EntityIndex entity = entity_of(problem, culprit);
    if (!is_told(problem, culprit)) continue;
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

std::string group_text(const Problem& problem, const Group& group) {
  const std::string names = names_text(problem, group);
  const std::string stages = "in " + stages_text(group.stages);
  switch (group.kind) {
    case Kind::row:
      // An added row carries a lag or an `ahead` decision, and is named after its variable.
      if (const Symbol& symbol = problem.symbols[group.symbol]; symbol.kind == SymbolKind::internal)
        return fmt::format("the timing of {} {}", symbol.name.substr(0, symbol.name.rfind('.')), stages);
      return fmt::format("{} {} {}", keyword(problem.symbols[group.symbol].kind), names, stages);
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

std::vector<std::string> draws_of(const Problem& problem, const Conflict& conflict) {
  std::vector<std::pair<std::string, std::set<int>>> draws;
  std::set<std::pair<int, int>> known;  // Stage and outcome.
  for (const Culprit& culprit : conflict.culprits) {
    const Stage& stage = problem.stages[culprit.stage];
    if (culprit.outcome < 0 || known.contains({culprit.stage, culprit.outcome}) || !is_random(stage, culprit))
      continue;
    known.emplace(culprit.stage, culprit.outcome);
    const std::string& label = stage.outcomes[culprit.outcome].label;
    auto draw = std::ranges::find(draws, label, &decltype(draws)::value_type::first);
    if (draw == draws.end()) draw = draws.insert(draw, {label, {}});
    draw->second.insert(stage.number);
  }
  std::vector<std::string> texts;
  for (const auto& [label, stages] : draws) {
    if (count(texts) == most_draws && count(draws) > most_draws + 1) {
      texts.push_back(fmt::format("{} more outcomes", count(draws) - most_draws));
      break;
    }
    texts.push_back(fmt::format("{} in {}", label, stages_text(stages)));
  }
  return texts;
}

std::string stages_text(const std::set<int>& numbers) {
  return fmt::format("stage{} {}", numbers.size() > 1 ? "s" : "", ranges({numbers.begin(), numbers.end()}));
}

}  // namespace pfsddp::report
