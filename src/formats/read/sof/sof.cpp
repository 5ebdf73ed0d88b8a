#include "formats/read/sof/sof.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/limits.hpp"
#include "formats/read/sof/graph.hpp"
#include "formats/read/sof/layer.hpp"
#include "formats/read/sof/survival.hpp"

namespace pfsddp::reader {
namespace sof {
namespace {

constexpr double least_discount = 1e-100;

using Path = std::vector<Json>;

// Up to version 0.2, a scenario is an object with a probability. In 0.1 the key is `test_scenarios`.
std::vector<Path> read_paths(const Json& file, bool wanted, DiagnosticLog& log) {
  std::vector<Path> paths;
  const std::vector<Json> given =
      file.items_of(file.find("validation_scenarios") ? "validation_scenarios" : "test_scenarios");
  bool warned = !wanted;
  for (const Json& scenario : given) {
    const bool weighted = scenario.kind() == JsonKind::object;
    paths.push_back((weighted ? scenario["scenario"] : scenario).items());
    if (weighted && !warned && scenario["probability"].number() != given.front()["probability"].number()) {
      warn(log, flaw::equal_weights, scenario.place());
      warned = true;
    }
  }
  if (wanted && paths.empty()) refuse(flaw::empty, {file.place().file}, "validation scenarios");
  return paths;
}

int position_in(const std::vector<int>& layer, int node) {
  const auto found = std::ranges::lower_bound(layer, node);
  return found != layer.end() && *found == node ? static_cast<int>(found - layer.begin()) : none;
}

class Unrolling {
 public:
  Unrolling(const Graph& graph, const std::vector<Path>& paths, bool with_paths)
      : graph_(graph), paths_(paths), stages_(count(graph.layers)), steps_(graph.repeat_from ? 1 : stages_) {
    if (const std::optional<int> first = graph.repeat_from) {
      // Before it come the root, or the nodes of a stage and the one in which the process has ended.
      sketch_.cycle = {*first, *first == 0 ? 1 : count(graph.layers[*first - 1]) + 1};
      for (const Path& path : paths) steps_ = std::max(steps_, count(path));
    }
    shortest_path_ = steps_;
    for (const Path& path : paths) {
      shortest_path_ = std::min(shortest_path_, count(path));
      if (with_paths) add_scenario(path);
    }
  }

  Sketch run() && {
    sketch_.set_stages(stages_, graph_.nodes.back().origin);
    choose_sense();
    StateColumns incoming;
    for (const InitialState& state : graph_.initial)
      incoming[state.name] = sketch_.add_column({std::string(state.name), state.origin, before_start, true},
                                                state.value, state.value);
    StateColumns entering;  // What the cycle's first stage receives in its first turn.
    for (stage_ = 0; stage_ < stages_; ++stage_) {
      const std::vector<const Subproblem*> subproblems = list_subproblems();
      if (stage_ == graph_.repeat_from) {
        add_later_states(subproblems, incoming);
        entering = incoming;
      }
      const Layer layer(sketch_, stage_, subproblems, incoming);
      add_outcomes(layer);
      add_distributions(layer);
      for (int k = 0; k < count(sketch_.scenarios); ++k) {
        for (int step = stage_; step < steps_; step += sketch_.stride(stage_, steps_))
          sketch_.scenarios[k].outcomes[step] = add_step(layer, paths_[k], step);
      }
      // An initial state goes by the name of its column in the first stage.
      for (const auto& [state, column] : layer.outgoing()) {
        if (stage_ == 0 && incoming.contains(state))
          sketch_.columns[incoming[state]].name = sketch_.columns[column].name;
      }
      incoming = layer.outgoing();
    }
    if (sketch_.cycle) hand_back(entering, incoming);
    return std::move(sketch_);
  }

 private:
  [[nodiscard]] const std::vector<int>& nodes() const { return graph_.layers[stage_]; }

  [[nodiscard]] bool repeats() const { return sketch_.cycle && stage_ >= sketch_.cycle->first; }

  // Whether a validation scenario is over when some step comes to this stage.
  [[nodiscard]] bool outlasts_a_path() const {
    return shortest_path_ < steps_ && (stage_ >= shortest_path_ || repeats());
  }

  // The Outcome::node of the node at this position. The one after the layer's own is where the process has
  // ended.
  [[nodiscard]] int node_at(int position) const {
    if (stage_ + 1 < stages_) return position;
    return sketch_.cycle ? sketch_.cycle->first_node + position : 0;
  }

  void add_scenario(const Path& path) {
    if (count(path) > steps_)
      refuse(flaw::off_the_graph, path[steps_].place(), path[steps_]["node"].text(), steps_ + 1);
    const Place place = path.empty() ? graph_.nodes.back().origin : path.front().place();
    check_limit(count(path), limits::stages, "steps in a scenario", place);
    if (sketch_.cycle) sketch_.count_numbers(steps_, place);
    sketch_.scenarios.push_back({std::to_string(sketch_.scenarios.size() + 1), std::vector<int>(steps_)});
  }

  // A cycle's first stage has the same states in every turn. One that the stage before does not pass on is 0,
  // and no node that follows that stage reads it.
  void add_later_states(const std::vector<const Subproblem*>& subproblems, StateColumns& incoming) {
    for (const Subproblem* subproblem : subproblems) {
      for (const Variable& variable : subproblem->variables) {
        if (!variable.out || incoming.contains(*variable.out)) continue;
        incoming[*variable.out] =
            sketch_.add_column({std::string(variable.name), variable.origin, stage_ - 1, true}, 0, 0);
      }
    }
  }

  // Likewise, a state that the last stage lacks is 0.
  void hand_back(const StateColumns& entering, const StateColumns& outgoing) {
    std::map<int, std::string_view> states;  // In the order of their columns.
    for (const auto& [state, column] : entering) states[column] = state;
    for (const auto& [column, state] : states) {
      Item zero = sketch_.columns[column];
      zero.stage = stages_ - 1;
      zero.is_integer = false;
      const auto found = outgoing.find(state);
      sketch_.returning[column] =
          found != outgoing.end() ? found->second : sketch_.add_column(std::move(zero), 0, 0);
    }
  }

  void choose_sense() {
    std::optional<Sense> sense;
    for (const Subproblem& subproblem : graph_.subproblems) {
      if (!subproblem.sense) continue;
      if (sense && sense != subproblem.sense) refuse(flaw::mixed_senses, subproblem.objective_origin);
      if (!sense) sketch_.objective.origin = subproblem.objective_origin;
      sense = subproblem.sense;
    }
    sketch_.sense = sense.value_or(Sense::minimize);
  }

  std::vector<const Subproblem*> list_subproblems() {
    std::vector<const Subproblem*> list;
    listed_.clear();
    for (const int node : nodes()) {
      const int subproblem = graph_.nodes[node].subproblem;
      if (listed_.try_emplace(subproblem, count(list)).second)
        list.push_back(&graph_.subproblems[subproblem]);
    }
    return list;
  }

  // `position` is the node's in this stage. `source` and `number` name the values if they are too many to
  // show.
  int add_outcome(const Layer& layer, int position, const std::vector<double>& values, const char* source,
                  int number, const Place& place) {
    const Node& node = graph_.nodes[nodes()[position]];
    Outcome outcome{.node = node_at(position), .changes = layer.changes(listed_.at(node.subproblem), values)};
    // A stage without a label may be joined to the one before, so a scenario could not end there.
    if (nodes().size() > 1 || outlasts_a_path()) add_draw(outcome.label, "node", node.name);
    if (count(values) > most_draws_shown) {
      add_draw(outcome.label, source, number);
    } else {
      for (int k = 0; k < count(values); ++k)
        add_draw(outcome.label, graph_.subproblems[node.subproblem].random[k], values[k]);
    }
    const int added = sketch_.add_outcome(stage_, std::move(outcome), place);
    if (const double tilt = tilt_of(graph_, stage_, nodes()[position]); tilt != 1)
      sketch_.periods[stage_].factors.emplace_back(added, 1 / tilt);
    return added;
  }

  void add_outcomes(const Layer& layer) {
    first_outcome_.clear();
    realized_.clear();
    ending_ = none;
    for (int position = 0; position < count(nodes()); ++position) {
      first_outcome_.push_back(count(sketch_.periods[stage_].outcomes));
      int number = 0;
      for (const NodeRealization& realization : graph_.nodes[nodes()[position]].realizations) {
        const int outcome =
            add_outcome(layer, position, realization.values, "realization", ++number, realization.origin);
        if (repeats() && !sketch_.scenarios.empty())
          realized_.try_emplace({position, realization.values}, outcome);
      }
    }
  }

  // The outcome in which nothing happens. It leads to the node after the graph's own.
  int ending(const Layer& layer) {
    if (ending_ != none) return ending_;
    Outcome outcome{.node = node_at(count(nodes())), .changes = layer.changes_to_nothing()};
    add_draw(outcome.label, "ended", 1);
    return ending_ = sketch_.add_outcome(stage_, std::move(outcome), graph_.nodes.back().origin);
  }

  // The largest chance of going on is a discount, unless that would bring `before` too near to 0.
  [[nodiscard]] double discount_after(int from, double before) const {
    const double shared = shared_chance(graph_, from);
    if (before * shared >= least_discount) return shared;
    return sketch_.cycle ? std::min(1.0, least_discount / before) : 1;
  }

  void add_distributions(const Layer& layer) {
    const double before = stage_ == 0 ? 1 : sketch_.periods[stage_ - 1].discount;
    const bool is_within_turn = repeats() && stage_ > sketch_.cycle->first;
    const double shared = discount_after(stage_ - 1, is_within_turn ? in_turn_ : before);
    sketch_.periods[stage_].discount = before * shared;
    if (is_within_turn) in_turn_ *= shared;
    add_arrivals(layer, stage_ - 1, shared);
    if (stage_ == graph_.repeat_from) {
      in_turn_ = discount_after(stages_ - 1, 1);
      add_arrivals(layer, stages_ - 1, in_turn_);
    }
    if (sketch_.cycle) sketch_.cycle->discount = in_turn_;
    may_have_ended_ = ending_ != none || outlasts_a_path();
  }

  // A distribution for each node of stage `from`. What it lacks of the chance `shared` is that of ending.
  void add_arrivals(const Layer& layer, int from, double shared) {
    // The file's own probabilities may be rounded, but a tilt is exact.
    const double negligible = graph_.tilt.empty() ? probability_tolerance : 1e-13;
    std::vector<std::vector<Realization>>& distributions = sketch_.periods[stage_].distributions;
    for (const int parent : graph_.layer(from)) {
      std::vector<Realization>& distribution = distributions.emplace_back();
      for (const Edge& edge : graph_.nodes[parent].edges) {
        int outcome = first_outcome_[position_in(nodes(), edge.to)];
        const double chance = chance_of(graph_, from, parent, edge) / shared;
        for (const NodeRealization& realization : graph_.nodes[edge.to].realizations)
          distribution.push_back({outcome++, chance * realization.probability});
      }
      const double rest = 1 - chance_of_going_on(graph_, from, parent) / shared;
      if (rest > negligible) distribution.push_back({ending(layer), rest});
    }
    if (may_have_ended_ || (sketch_.cycle && from >= 0)) distributions.push_back({{ending(layer), 1}});
  }

  int add_step(const Layer& layer, const Path& path, int index) {
    if (index >= count(path)) return ending(layer);
    const Json& step = path[index];
    step.allow_only({"node", "support"});
    const Json name = step["node"];
    const std::optional<int> number = graph_.names.find(name.text());
    if (!number) refuse(flaw::unknown_name, name.place(), "node", name.text());
    const int position = position_in(nodes(), *number);
    if (position == none) refuse(flaw::off_the_graph, name.place(), name.text(), index + 1);
    const Node& node = graph_.nodes[*number];
    if (node.realizations.size() == 1 && step.members_of("support").empty()) return first_outcome_[position];
    const std::vector<double> values = read_support(step, graph_.subproblems[node.subproblem]);
    if (const auto known = realized_.find({position, values}); known != realized_.end()) return known->second;
    return add_outcome(layer, position, values, "validation", static_cast<int>(&path - paths_.data()) + 1,
                       step.place());
  }

  const Graph& graph_;
  const std::vector<Path>& paths_;
  int stages_;
  int steps_;  // Of every scenario. One that is shorter has ended in the rest.
  int shortest_path_ = 0;
  Sketch sketch_;
  bool may_have_ended_ = false;
  double in_turn_ = 1;  // The discount of coming round, times those of the cycle's stages so far.
  // Of the stage being built.
  int stage_ = 0;
  int ending_ = none;
  std::map<int, int> listed_;       // By subproblem: its position in the layer's list.
  std::vector<int> first_outcome_;  // By position of the node.
  // The outcomes by position and values, so that long scenarios through a cycle need not add their own.
  std::map<std::pair<int, std::vector<double>>, int> realized_;
};

}  // namespace
}  // namespace sof

Sketch read_sof(const Json& file, bool with_validation, DiagnosticLog& log) {
  const sof::Graph graph = sof::read_graph(file, log);
  const std::vector<sof::Path> paths = sof::read_paths(file, with_validation, log);
  return sof::Unrolling(graph, paths, with_validation).run();
}

}  // namespace pfsddp::reader
