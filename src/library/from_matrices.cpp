#include "library/from_matrices.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "library/check_matrices.hpp"

namespace pfsddp::library {
namespace {

// Gives each name one entity in all stages.
class Names {
 public:
  explicit Names(Problem& problem) : problem_(problem) {}

  EntityIndex column(const std::string& name, bool is_state) {
    const EntityIndex found = entity(name, SymbolKind::variable);
    if (is_state) problem_.symbols[problem_.entities[found].symbol].kind = SymbolKind::state;
    return found;
  }

  EntityIndex entity(const std::string& name, SymbolKind kind) {
    const auto [found, is_new] = known_.try_emplace({name, kind}, problem_.entities.end_index());
    if (is_new) {
      problem_.entities.push_back({problem_.symbols.end_index()});
      problem_.symbols.push_back({name, kind});
    }
    return found->second;
  }

 private:
  Problem& problem_;
  std::map<std::pair<std::string, SymbolKind>, EntityIndex> known_;
};

using Cell = std::pair<int, int>;  // A row, and a column of the Stage.

// Calls visit(cell, value) for the entries of a stage, or of one of its outcomes.
template <class Owner, class Visit>
void for_each_entry(const Owner& owner, int incoming, const Visit& visit) {
  for (const matrices::Entry& entry : owner.state_matrix) visit(Cell{entry.row, entry.column}, entry.value);
  for (const matrices::Entry& entry : owner.matrix)
    visit(Cell{entry.row, incoming + entry.column}, entry.value);
}

// `stage` has its incoming columns.
void add_columns(Stage& stage, const matrices::Stage& given, Names& names) {
  StageValues& base = stage.base;
  base.column_lower.assign(stage.incoming, -infinity);
  base.column_upper.assign(stage.incoming, infinity);
  for (int j = 0; j < count(given.columns); ++j) {
    const matrices::Column& column = given.columns[j];
    stage.costs.column.push_back(stage.columns.end_index());
    stage.columns.push_back(names.column(name_at(column, j), false));
    base.column_lower.push_back(column.lower);
    base.column_upper.push_back(column.upper);
    base.cost_coefficient.push_back(column.cost);
  }
  for (const int j : given.states) {
    stage.outgoing.emplace_back(stage.incoming + j);
    names.column(name_at(given.columns[j], j), true);
  }
  stage.cost_parts = {names.entity("cost", SymbolKind::cost)};
  stage.costs.start.push_back(count(given.columns));
  base.cost_constant = {0};
}

// Returns the position of each cell in the stage's matrix.
std::map<Cell, int> add_rows(Stage& stage, const matrices::Stage& given, Names& names) {
  std::map<Cell, int> positions;
  const auto reserve = [&](Cell cell, double) { positions[cell]; };
  for_each_entry(given, stage.incoming, reserve);
  for (const matrices::Outcome& outcome : given.outcomes) for_each_entry(outcome, stage.incoming, reserve);

  StageValues& base = stage.base;
  auto next = positions.begin();
  for (int i = 0; i < count(given.rows); ++i) {
    const matrices::Row& row = given.rows[i];
    stage.rows.push_back(
        names.entity(name_at(row, i), row.weight > 0 ? SymbolKind::hard : SymbolKind::constraint));
    base.row_lower.push_back(row.lower);
    base.row_upper.push_back(row.upper);
    base.weight.push_back(row.weight);
    for (; next != positions.end() && next->first.first == i; ++next) {
      next->second = count(stage.matrix.column);
      stage.matrix.column.emplace_back(next->first.second);
    }
    stage.matrix.start.push_back(count(stage.matrix.column));
  }
  base.coefficient.resize(positions.size());
  for_each_entry(given, stage.incoming,
                 [&](Cell cell, double value) { base.coefficient[positions[cell]] = value; });
  return positions;
}

std::vector<Change> changes_of(const matrices::Outcome& given, int incoming,
                               const std::map<Cell, int>& positions) {
  std::vector<Change> changes;
  const auto add = [&](Field field, const std::vector<matrices::Change>& values, int offset) {
    for (const auto& [index, value] : values) changes.push_back({field, offset + index, value});
  };
  add(Field::column_lower, given.column_lower, incoming);
  add(Field::column_upper, given.column_upper, incoming);
  add(Field::row_lower, given.row_lower, 0);
  add(Field::row_upper, given.row_upper, 0);
  add(Field::weight, given.weight, 0);
  add(Field::cost_coefficient, given.cost, 0);
  for_each_entry(given, incoming, [&](Cell cell, double value) {
    changes.push_back({Field::coefficient, positions.at(cell), value});
  });
  std::ranges::sort(changes, {},
                    [](const Change& change) { return std::pair(change.field, change.position); });
  return changes;
}

std::vector<Realization> distribution_at(const matrices::Stage& given, int node) {
  const std::vector<double> chances = given.probabilities.empty()
                                          ? std::vector(std::max<std::size_t>(1, given.outcomes.size()), 1.0)
                                          : given.probabilities[node];
  const double sum = std::accumulate(chances.begin(), chances.end(), 0.0);
  std::vector<Realization> distribution;
  for (int k = 0; k < count(chances); ++k) {
    if (chances[k] > 0) distribution.push_back({k, chances[k] / sum});
  }
  return distribution;
}

// Keeps only the nodes that a scenario can reach, in their order.
void add_distributions(Problem& problem, ModelData& data, const matrices::Problem& given) {
  std::map<int, int> reached{{0, 0}};  // From the caller's number to the problem's.
  for (int t = 0; t < count(given.stages); ++t) {
    Stage& stage = problem.stages[t];
    for (const auto& [node, number] : reached)
      stage.distributions.push_back(distribution_at(given.stages[t], node));
    reached.clear();
    for (const std::vector<Realization>& distribution : stage.distributions) {
      for (const Realization& realization : distribution) reached[stage.outcomes[realization.outcome].node];
    }
    int nodes = 0;
    for (auto& [node, number] : reached) number = nodes++;
    for (int k = 0; k < count(stage.outcomes); ++k) {
      const auto node = reached.find(stage.outcomes[k].node);
      if (node == reached.end()) data.stranded.emplace(t, k);
      stage.outcomes[k].node = node == reached.end() ? 0 : node->second;
    }
  }
}

// Training takes only the outcomes that can occur.
void set_impossible_outcomes_aside(Problem& problem, ModelData& data) {
  for (Stage& stage : problem.stages) {
    std::map<int, int> possible;
    for (const std::vector<Realization>& distribution : stage.distributions) {
      for (const Realization& realization : distribution) possible[realization.outcome];
    }
    if (possible.size() == stage.outcomes.size()) continue;
    if (!data.extended) data.extended = std::make_shared<const Problem>(problem);
    std::vector<Outcome> kept;
    for (auto& [outcome, number] : possible) {
      number = count(kept);
      kept.push_back(std::move(stage.outcomes[outcome]));
    }
    stage.outcomes = std::move(kept);
    for (std::vector<Realization>& distribution : stage.distributions) {
      for (Realization& realization : distribution) realization.outcome = possible[realization.outcome];
    }
  }
}

void assign_priorities(Problem& problem, std::map<std::string, int> unused) {
  std::map<EntityIndex, std::optional<int>> priorities;
  for (EntityIndex entity; entity < problem.entities.end_index(); ++entity) {
    if (symbol_of(problem, entity).kind != SymbolKind::hard) continue;
    const auto given = unused.extract(name_of(problem, entity));
    if (given && given.mapped() < 1) {
      refuse(Error::Kind::argument, "the priority of `{}` is {}, and must be 1 or more",
             printable(given.key()), given.mapped());
    }
    priorities[entity] = given ? std::optional(given.mapped()) : std::nullopt;
  }
  if (!unused.empty())
    refuse(Error::Kind::argument, "`{}` has a priority, but no hard row has that name",
           printable(unused.begin()->first));
  set_tiers(problem, priorities);
  if (tier_count(problem) > limits::tiers)
    refuse(Error::Kind::argument, "there are {} tiers of priority, and the limit is {}", tier_count(problem),
           limits::tiers);
}

}  // namespace

ModelData from_matrices(const matrices::Problem& given, const std::map<std::string, int>& priorities) {
  check_matrices(given);
  ModelData data;
  Problem problem;
  problem.sense = given.maximize ? Sense::maximize : Sense::minimize;
  problem.measure = given.expected_violation_only ? ViolationMeasure::expected : ViolationMeasure::worst;
  Names names(problem);
  IndexedVector<ColumnIndex, EntityIndex> states;
  for (const matrices::InitialState& state : given.initial_state) {
    states.push_back(names.column(name_at(state, count(states)), true));
    problem.initial_state.push_back(state.value);
  }
  for (const matrices::Stage& source : given.stages) {
    const int number = count(problem.stages) + 1;
    Stage stage{.number = number,
                .discount = std::pow(given.discount, number - 1),
                .risk = {source.risk.tail, source.risk.share},
                .columns = states,
                .incoming = count(states)};
    add_columns(stage, source, names);
    const std::map<Cell, int> positions = add_rows(stage, source, names);
    for (const matrices::Outcome& outcome : source.outcomes) {
      stage.outcomes.push_back({name_at(outcome, count(stage.outcomes)),
                                number < count(given.stages) ? outcome.node : 0,
                                changes_of(outcome, stage.incoming, positions)});
    }
    if (stage.outcomes.empty()) stage.outcomes.emplace_back();
    states.clear();
    for (const ColumnIndex j : stage.outgoing) states.push_back(stage.columns[j]);
    problem.stages.push_back(std::move(stage));
  }
  assign_priorities(problem, priorities);
  add_distributions(problem, data, given);
  set_impossible_outcomes_aside(problem, data);
  data.trained.problem = std::make_shared<const Problem>(std::move(problem));
  return data;
}

}  // namespace pfsddp::library
