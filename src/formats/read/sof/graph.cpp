#include "formats/read/sof/graph.hpp"

#include <cmath>
#include <set>

#include "base/limits.hpp"
#include "formats/read/sof/horizon.hpp"
#include "formats/read/sof/survival.hpp"

namespace pfsddp::reader::sof {
namespace {

// Edges whose probabilities add up to more than this are no matter of rounding.
constexpr double largest_total = 1.01;

// Before version 1.0, a file may have keys of its own at the top.
void check_head(const Json& file, DiagnosticLog& log) {
  const Json version = file["version"];
  const int major = version["major"].whole_number();
  const int minor = version["minor"].whole_number();
  if (major > 1 || (major == 1 && minor > 0))
    refuse(flaw::unsupported, version.place(), "StochOptFormat version", fmt::format("{}.{}", major, minor),
           "0.1 to 1.0");
  const std::initializer_list<std::string_view> keys{"version",        "name",
                                                     "author",         "date",
                                                     "description",    "root",
                                                     "nodes",          "subproblems",
                                                     "edges",          "validation_scenarios",
                                                     "test_scenarios", "historical_scenarios"};
  if (major == 1) file.allow_only(keys);
  for (const Json& other : file.members_besides(keys))
    warn(log, flaw::not_read, other.place(), fmt::format("the key `{}`", other.key()), flaw::own_key);
}

int number_of(const NameTable& names, std::string_view name, const char* what, const Place& place) {
  const std::optional<int> found = names.find(name);
  if (!found) refuse(flaw::unknown_name, place, what, name);
  return *found;
}

std::vector<NodeRealization> read_realizations(const Json& node, const Subproblem& subproblem,
                                               DiagnosticLog& log) {
  std::vector<NodeRealization> all;
  double total = 0;
  for (const Json& realization : node.items_of("realizations")) {
    realization.allow_only({"probability", "support"});
    const Json probability = realization["probability"];
    all.push_back({checked_probability(probability.number(), probability.place()),
                   read_support(realization, subproblem), realization.place()});
    total += all.back().probability;
  }
  if (all.empty()) return {{1, read_support(node, subproblem), node.place()}};
  check_total(total, fmt::format("the realizations of `{}`", node.key()), node["realizations"].place(), log);
  for (NodeRealization& realization : all) realization.probability /= total;
  return all;
}

// Up to version 0.1, a node holds its subproblem. Later it names one.
void read_nodes(const Json& file, Graph& graph, DiagnosticLog& log) {
  NameTable shared;
  for (const Json& holder : file.members_of("subproblems")) {
    holder.allow_only({"state_variables", "random_variables", "subproblem"});
    shared.add(holder.key());
    graph.subproblems.push_back(read_subproblem(holder));
  }
  for (const Json& node : file["nodes"].members()) {
    const Json given = node["subproblem"];
    int subproblem = count(graph.subproblems);
    if (given.kind() == JsonKind::object) {
      node.allow_only({"state_variables", "random_variables", "subproblem", "realizations", "successors"});
      graph.subproblems.push_back(read_subproblem(node));
    } else {
      node.allow_only({"subproblem", "realizations", "successors"});
      subproblem = number_of(shared, given.text(), "subproblem", given.place());
    }
    graph.names.add(node.key());
    graph.nodes.push_back(
        {node.key(), node.place(), subproblem, read_realizations(node, graph.subproblems[subproblem], log)});
  }
}

void read_root(const Json& root, Graph& graph) {
  root.allow_only({"name", "state_variables", "successors"});
  for (const Json& state : root.members_of("state_variables")) {
    const double value = (state.kind() == JsonKind::object ? state["initial_value"] : state).number();
    if (std::abs(value) >= limits::magnitude)
      refuse(flaw::unusable_number, state.place(), "an initial state", value);
    graph.initial.push_back({state.key(), value, state.place()});
  }
  graph.nodes.push_back({root.find("name") ? root["name"].text() : "root", root.place()});
}

void read_edges(const Json& file, Graph& graph, DiagnosticLog& log) {
  const auto add = [&](Node& from, std::string_view to, const Json& probability, const Place& place) {
    const Edge edge{number_of(graph.names, to, "node", place),
                    checked_probability(probability.number(), probability.place()), place};
    if (edge.probability > 0) from.edges.push_back(edge);
    from.going_on += edge.probability;
  };
  std::vector<Json> written = file["nodes"].members();
  written.push_back(file["root"]);
  for (int n = 0; n < count(written); ++n) {
    for (const Json& edge : written[n].members_of("successors"))
      add(graph.nodes[n], edge.key(), edge, edge.place());
  }
  for (const Json& edge : file.items_of("edges")) {
    edge.allow_only({"from", "to", "probability"});
    const std::string_view from = edge["from"].text();
    Node& root = graph.nodes.back();
    add(from == root.name ? root : graph.nodes[number_of(graph.names, from, "node", edge.place())],
        edge["to"].text(), edge["probability"], edge.place());
  }
  for (Node& node : graph.nodes) {
    if (node.going_on < 1 - probability_tolerance) continue;
    const std::string owner = fmt::format("the successors of `{}`", node.name);
    if (node.going_on > largest_total) refuse(flaw::bad_total, node.origin, owner, node.going_on);
    check_total(node.going_on, owner, node.origin, log);
    for (Edge& edge : node.edges) edge.probability /= node.going_on;
    node.going_on = 1;
  }
}

// A depth-first search from the root, with a stack of its own because a graph may be very deep. Tells
// whether it met a cycle.
bool mark_reached(Graph& graph, DiagnosticLog& log) {
  bool has_cycle = false;
  enum class Mark { unseen, on_path, done };
  std::vector<Mark> marks(graph.nodes.size(), Mark::unseen);
  std::vector<std::pair<int, int>> path{{graph.root(), 0}};  // Each node with its next edge.
  while (!path.empty()) {
    const Node& node = graph.nodes[path.back().first];
    if (path.back().second == count(node.edges)) {
      marks[path.back().first] = Mark::done;
      path.pop_back();
      continue;
    }
    const Edge& edge = node.edges[path.back().second++];
    has_cycle = has_cycle || marks[edge.to] == Mark::on_path;
    if (marks[edge.to] != Mark::unseen) continue;
    marks[edge.to] = Mark::on_path;
    path.emplace_back(edge.to, 0);
  }
  for (int n = 0; n < count(marks); ++n) {
    Node& node = graph.nodes[n];
    node.is_reached = marks[n] != Mark::unseen;
    if (!node.is_reached)
      warn(log, flaw::not_read, node.origin, fmt::format("the node `{}`", node.name), flaw::no_way_there);
  }
  return has_cycle;
}

void check_states(const Graph& graph) {
  NameTable initial;
  for (const InitialState& state : graph.initial) initial.add(state.name);
  std::set<std::pair<int, int>> checked;
  for (const Node& node : graph.nodes) {
    const NameTable& given = node.subproblem == none ? initial : graph.subproblems[node.subproblem].states;
    for (const Edge& edge : node.edges) {
      const int next = graph.nodes[edge.to].subproblem;
      if (!checked.emplace(node.subproblem, next).second) continue;
      const NameTable& needed = graph.subproblems[next].states;
      for (int k = 0; k < needed.size(); ++k) {
        if (!given.find(needed[k]))
          refuse(flaw::state_not_passed, edge.origin, needed[k], fmt::format("`{}`", node.name));
      }
    }
  }
}

}  // namespace

Graph read_graph(const Json& file, DiagnosticLog& log) {
  const Json root = file["root"];
  check_head(file, log);
  Graph graph;
  read_nodes(file, graph, log);
  read_root(root, graph);
  read_edges(file, graph, log);
  const bool has_cycle = mark_reached(graph, log);
  if (has_cycle) check_paths_end(graph);
  check_states(graph);
  find_layers(graph, has_cycle, file["nodes"].place());
  if (has_cycle) ensure_discount(graph, log);
  return graph;
}

}  // namespace pfsddp::reader::sof
