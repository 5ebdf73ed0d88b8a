#include "library/check_matrices.hpp"

#include <cmath>
#include <map>
#include <set>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "library/handles.hpp"

namespace pfsddp::library {
namespace {

using Changes = std::vector<matrices::Change>;

// A member of the caller's structs. It is spelled out only for a mistake.
struct Place {
  const Place* parent = nullptr;
  std::string_view member{};
  int index = -1;

  [[nodiscard]] Place operator()(std::string_view inner, int position = -1) const {
    return {this, inner, position};
  }

  [[nodiscard]] std::string text() const {
    return fmt::format("{}{}{}", parent != nullptr ? parent->text() + '.' : "", member,
                       index < 0 ? "" : fmt::format("[{}]", index));
  }

  template <class... Values>
  void require(bool holds, fmt::format_string<Values...> cause, Values&&... values) const {
    if (!holds)
      refuse(Error::Kind::model, "{}: {}", text(), fmt::format(cause, std::forward<Values>(values)...));
  }
};

void check_number(const Place& place, std::string_view what, double value) {
  place.require(std::abs(value) <= limits::magnitude,
                "the {} is {}, and must be a number no larger in size than {}", what, value,
                double{limits::magnitude});
}

void check_bounds(const Place& place, double lower, double upper) {
  if (lower != -infinity) check_number(place, "lower bound", lower);
  if (upper != infinity) check_number(place, "upper bound", upper);
  place.require(lower <= upper, "the lower bound {} is above the upper bound {}", lower, upper);
}

void check_index(const Place& place, std::string_view what, int index, int size) {
  place.require(index >= 0 && index < size, "there is no {} {}: there are {}, counted from 0", what, index,
                size);
}

template <class Item>
void check_names(const Place* owner, std::string_view member, const std::vector<Item>& items) {
  std::set<std::string> names;
  for (int k = 0; k < count(items); ++k) {
    const Place place{owner, member, k};
    const std::string name = name_at(items[k], k);
    const std::string shown = printable(name);
    place.require(shown == name, "the name `{}` is not printable UTF-8", shown);
    place.require(names.insert(name).second, "the name `{}` is used twice", name);
  }
}

// Of a stage, or of one of its outcomes.
template <class Owner>
void check_entries(const Place& place, const Owner& owner, const matrices::Stage& stage, int incoming) {
  for (const bool on_state : {false, true}) {
    const std::vector<matrices::Entry>& entries = on_state ? owner.state_matrix : owner.matrix;
    std::set<std::pair<int, int>> seen;
    for (int k = 0; k < count(entries); ++k) {
      const auto& [row, column, value] = entries[k];
      const Place entry = place(on_state ? "state_matrix" : "matrix", k);
      check_index(entry, "row", row, count(stage.rows));
      check_index(entry, on_state ? "incoming state" : "column", column,
                  on_state ? incoming : count(stage.columns));
      check_number(entry, "value", value);
      entry.require(seen.emplace(row, column).second, "row {}, column {} is given twice", row, column);
    }
  }
}

// By index.
std::map<int, double> checked_changes(const Place& outcome, std::string_view member, const Changes& changes,
                                      std::string_view what, int size) {
  std::map<int, double> values;
  for (int k = 0; k < count(changes); ++k) {
    const auto& [index, value] = changes[k];
    check_index(outcome(member, k), what, index, size);
    outcome(member, k).require(values.emplace(index, value).second, "{} {} is given twice", what, index);
  }
  return values;
}

// `what` is "row" or "column".
template <class Item>
void check_new_bounds(const Place& outcome, const std::string& what, const Changes& lower,
                      const Changes& upper, const std::vector<Item>& items) {
  auto lowers = checked_changes(outcome, what + "_lower", lower, what, count(items));
  auto uppers = checked_changes(outcome, what + "_upper", upper, what, count(items));
  for (const auto& [index, value] : lowers) uppers.try_emplace(index, items[index].upper);
  for (const auto& [index, value] : uppers) {
    const std::string place = fmt::format("{}, {} {}", outcome.text(), what, index);
    check_bounds({.member = place}, lowers.try_emplace(index, items[index].lower).first->second, value);
  }
}

void check_outcome(const Place& place, const matrices::Outcome& outcome, const matrices::Stage& stage,
                   int incoming) {
  check_new_bounds(place, "row", outcome.row_lower, outcome.row_upper, stage.rows);
  check_new_bounds(place, "column", outcome.column_lower, outcome.column_upper, stage.columns);
  for (const auto& [column, cost] :
       checked_changes(place, "cost", outcome.cost, "column", count(stage.columns)))
    check_number(place, fmt::format("cost of column {}", column), cost);
  for (const auto& [row, weight] :
       checked_changes(place, "weight", outcome.weight, "row", count(stage.rows))) {
    check_number(place, fmt::format("weight of row {}", row), weight);
    place.require(stage.rows[row].weight > 0 ? weight > 0 : weight == 0,
                  "the weight of row {} is {}, but a row is hard in all outcomes or in none", row, weight);
  }
  check_entries(place, outcome, stage, incoming);
}

void check_probabilities(const Place& place, const matrices::Stage& stage) {
  const int outcomes = std::max(1, count(stage.outcomes));
  for (int node = 0; node < count(stage.probabilities); ++node) {
    const Place list = place("probabilities", node);
    const std::vector<double>& chances = stage.probabilities[node];
    list.require(count(chances) == outcomes, "its size is {}, and must be that of the outcomes, {}",
                 chances.size(), outcomes);
    double sum = 0;
    for (const double chance : chances) {
      list.require(chance >= 0, "{} is not a probability", chance);
      sum += chance;
    }
    list.require(std::abs(sum - 1) <= 1e-6, "they add up to {}, not to 1", sum);
  }
}

void check_stage(const Place& place, const matrices::Stage& stage, int incoming) {
  place.require(stage.outcomes.size() <= limits::outcomes, "it has {} outcomes, and the limit is {}",
                stage.outcomes.size(), int{limits::outcomes});
  place.require(stage.columns.size() <= limits::columns, "it has {} columns, and the limit is {}",
                stage.columns.size(), int{limits::columns});
  check_names(&place, "columns", stage.columns);
  check_names(&place, "rows", stage.rows);
  check_names(&place, "outcomes", stage.outcomes);
  for (int j = 0; j < count(stage.columns); ++j) {
    check_bounds(place("columns", j), stage.columns[j].lower, stage.columns[j].upper);
    check_number(place("columns", j), "cost", stage.columns[j].cost);
  }
  for (int i = 0; i < count(stage.rows); ++i) {
    const matrices::Row& row = stage.rows[i];
    check_bounds(place("rows", i), row.lower, row.upper);
    check_number(place("rows", i), "weight", row.weight);
    place("rows", i).require(row.weight >= 0, "the weight {} is negative", row.weight);
  }
  check_entries(place, stage, stage, incoming);
  std::set<int> states;
  for (int k = 0; k < count(stage.states); ++k) {
    check_index(place("states", k), "column", stage.states[k], count(stage.columns));
    place("states", k)
        .require(states.insert(stage.states[k]).second, "column {} is given twice", stage.states[k]);
  }
  for (int k = 0; k < count(stage.outcomes); ++k)
    check_outcome(place("outcomes", k), stage.outcomes[k], stage, incoming);
  check_probabilities(place, stage);
  const auto [tail, share] = stage.risk;
  place("risk").require(tail >= 0 && tail <= 1 && share >= 0 && share <= 1,
                        "the tail is {} and the share {}, and each must be from 0 to 1", tail, share);
}

void check_nodes(const Place& place, const matrices::Stage& stage, const matrices::Stage& next) {
  const int nodes = std::max(1, count(next.probabilities));
  for (int k = 0; k < count(stage.outcomes); ++k) {
    const int node = stage.outcomes[k].node;
    place("outcomes", k)
        .require(node >= 0 && node < nodes,
                 "its node is {}, and the next stage has probabilities for nodes 0 to {}", node, nodes - 1);
  }
}

std::string name_or(const std::string& name, std::string_view stem, int index) {
  return name.empty() ? fmt::format("{}{}", stem, index) : name;
}

}  // namespace

void check_matrices(const matrices::Problem& problem) {
  const std::vector<matrices::Stage>& stages = problem.stages;
  Place{.member = "stages"}.require(!stages.empty() && stages.size() <= limits::stages,
                                    "there are {}, and there must be from 1 to {}", stages.size(),
                                    int{limits::stages});
  const double last_discount = std::pow(problem.discount, count(stages) - 1);
  Place{.member = "discount"}.require(
      problem.discount > 0 && std::isnormal(last_discount) && last_discount <= limits::magnitude,
      "it is {}, and must be positive, with a power in the last stage above 0 and at most {}",
      problem.discount, double{limits::magnitude});
  check_names(nullptr, "initial_state", problem.initial_state);
  for (int k = 0; k < count(problem.initial_state); ++k)
    check_number({nullptr, "initial_state", k}, "value", problem.initial_state[k].value);
  Place{.member = "stages[0].probabilities"}.require(
      stages.front().probabilities.size() <= 1,
      "there are {} lists, but the first stage follows only one node", stages.front().probabilities.size());
  for (int t = 0; t < count(stages); ++t) {
    const Place place{nullptr, "stages", t};
    check_stage(place, stages[t], t == 0 ? count(problem.initial_state) : count(stages[t - 1].states));
    if (t + 1 < count(stages)) check_nodes(place, stages[t], stages[t + 1]);
  }
}

std::string name_at(const matrices::Column& column, int index) {
  return name_or(column.name, "x", index);
}

std::string name_at(const matrices::Row& row, int index) {
  return name_or(row.name, "r", index);
}

std::string name_at(const matrices::Outcome& outcome, int index) {
  return name_or(outcome.name, "outcome = ", index);
}

std::string name_at(const matrices::InitialState& state, int index) {
  return name_or(state.name, "s", index);
}

}  // namespace pfsddp::library
