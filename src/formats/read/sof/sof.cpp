#include "formats/read/sof/sof.hpp"

#include <algorithm>
#include <cmath>

#include "formats/read/sof/graph.hpp"
#include "formats/read/sof/layer.hpp"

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
      : graph_(graph), paths_(paths), stages_(count(graph.layers)), shortest_path_(stages_) {
    for (const Path& path : paths) {
      shortest_path_ = std::min(shortest_path_, count(path));
      if (!with_paths) continue;
      if (count(path) > stages_)
        refuse(flaw::off_the_graph, path[stages_].place(), path[stages_]["node"].text(), stages_ + 1);
      sketch_.scenarios.push_back({std::to_string(sketch_.scenarios.size() + 1)});
    }
  }

  Sketch run() && {
    sketch_.set_stages(stages_, graph_.nodes.back().origin);
    choose_sense();
    StateColumns incoming;
    for (const InitialState& state : graph_.initial)
      incoming[state.name] = sketch_.add_column({std::string(state.name), state.origin, before_start, true},
                                                state.value, state.value);
    for (stage_ = 0; stage_ < stages_; ++stage_) {
      const Layer layer(sketch_, stage_, list_subproblems(), incoming);
      add_outcomes(layer);
      add_distributions(layer);
      for (int k = 0; k < count(sketch_.scenarios); ++k)
        sketch_.scenarios[k].outcomes.push_back(add_step(layer, paths_[k]));
      // An initial state goes by the name of its column in the first stage.
      for (const auto& [state, column] : layer.outgoing()) {
        if (stage_ == 0 && incoming.contains(state))
          sketch_.columns[incoming[state]].name = sketch_.columns[column].name;
      }
      incoming = layer.outgoing();
    }
    return std::move(sketch_);
  }

 private:
  [[nodiscard]] const std::vector<int>& nodes() const { return graph_.layers[stage_]; }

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
    Outcome outcome{.node = stage_ + 1 < stages_ ? position : 0,
                    .changes = layer.changes(listed_.at(node.subproblem), values)};
    // A stage without a label may be joined to the one before, so a scenario could not end there.
    if (nodes().size() > 1 || stage_ >= shortest_path_) add_draw(outcome.label, "node", node.name);
    if (count(values) > most_draws_shown) {
      add_draw(outcome.label, source, number);
    } else {
      for (int k = 0; k < count(values); ++k)
        add_draw(outcome.label, graph_.subproblems[node.subproblem].random[k], values[k]);
    }
    return sketch_.add_outcome(stage_, std::move(outcome), place);
  }

  void add_outcomes(const Layer& layer) {
    first_outcome_.clear();
    ending_ = none;
    for (int position = 0; position < count(nodes()); ++position) {
      first_outcome_.push_back(count(sketch_.periods[stage_].outcomes));
      int number = 0;
      for (const NodeRealization& realization : graph_.nodes[nodes()[position]].realizations)
        add_outcome(layer, position, realization.values, "realization", ++number, realization.origin);
    }
  }

  // The outcome in which nothing happens. It leads to the node after the graph's own.
  int ending(const Layer& layer) {
    if (ending_ != none) return ending_;
    Outcome outcome{.node = stage_ + 1 < stages_ ? count(nodes()) : 0, .changes = layer.changes_to_nothing()};
    add_draw(outcome.label, "ended", 1);
    return ending_ = sketch_.add_outcome(stage_, std::move(outcome), graph_.nodes.back().origin);
  }

  // A chance of going on that all parents share is a discount, and needs no outcome.
  void add_distributions(const Layer& layer) {
    const std::vector<int> root{count(graph_.nodes) - 1};
    const std::vector<int>& parents = stage_ == 0 ? root : graph_.layers[stage_ - 1];
    double shared = 0;
    for (const int parent : parents) shared = std::max(shared, graph_.nodes[parent].going_on);
    const double before = stage_ == 0 ? 1 : sketch_.periods[stage_ - 1].discount;
    if (before * shared < least_discount) shared = 1;
    Period& period = sketch_.periods[stage_];
    period.discount = before * shared;
    for (const int parent : parents) {
      std::vector<Realization>& distribution = period.distributions.emplace_back();
      for (const Edge& edge : graph_.nodes[parent].edges) {
        int outcome = first_outcome_[position_in(nodes(), edge.to)];
        for (const NodeRealization& realization : graph_.nodes[edge.to].realizations)
          distribution.push_back({outcome++, edge.probability / shared * realization.probability});
      }
      const double rest = 1 - graph_.nodes[parent].going_on / shared;
      if (rest > probability_tolerance) distribution.push_back({ending(layer), rest});
    }
    if (may_have_ended_) period.distributions.push_back({{ending(layer), 1}});
    may_have_ended_ = ending_ != none || stage_ >= shortest_path_;
  }

  int add_step(const Layer& layer, const Path& path) {
    if (stage_ >= count(path)) return ending(layer);
    const Json& step = path[stage_];
    step.allow_only({"node", "support"});
    const Json name = step["node"];
    const std::optional<int> number = graph_.names.find(name.text());
    if (!number) refuse(flaw::unknown_name, name.place(), "node", name.text());
    const int position = position_in(nodes(), *number);
    if (position == none) refuse(flaw::off_the_graph, name.place(), name.text(), stage_ + 1);
    const Node& node = graph_.nodes[*number];
    if (node.realizations.size() == 1 && step.members_of("support").empty()) return first_outcome_[position];
    return add_outcome(layer, position, read_support(step, graph_.subproblems[node.subproblem]), "validation",
                       static_cast<int>(&path - paths_.data()) + 1, step.place());
  }

  const Graph& graph_;
  const std::vector<Path>& paths_;
  int stages_, shortest_path_;
  Sketch sketch_;
  bool may_have_ended_ = false;
  // Of the stage being built.
  int stage_ = 0;
  int ending_ = none;
  std::map<int, int> listed_;       // By subproblem: its position in the layer's list.
  std::vector<int> first_outcome_;  // By position of the node.
};

}  // namespace
}  // namespace sof

Sketch read_sof(const Json& file, bool with_validation, DiagnosticLog& log) {
  const sof::Graph graph = sof::read_graph(file, log);
  const std::vector<sof::Path> paths = sof::read_paths(file, with_validation, log);
  return sof::Unrolling(graph, paths, with_validation).run();
}

}  // namespace pfsddp::reader
