#include "formats/read/sof/horizon.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "base/limits.hpp"
#include "formats/read/limits.hpp"

namespace pfsddp::reader::sof {
namespace {

std::vector<int> successors_of(const Graph& graph, const std::vector<int>& layer) {
  std::vector<int> next;
  for (const int node : layer) {
    for (const Edge& edge : graph.nodes[node].edges) next.push_back(edge.to);
  }
  std::ranges::sort(next);
  next.erase(std::ranges::unique(next).begin(), next.end());
  return next;
}

class SizeCheck {
 public:
  SizeCheck(const Graph& graph, const Place& place) : graph_(graph), place_(place) {}

  void add_stage(const std::vector<int>& parents, const std::vector<int>& layer) {
    double transitions = 0;
    for (const int node : parents) {
      for (const Edge& edge : graph_.nodes[node].edges)
        transitions += count(graph_.nodes[edge.to].realizations);
    }
    std::set<int> subproblems;
    double outcomes = 0;
    double most_names = 0;
    for (const int n : layer) {
      const Node& node = graph_.nodes[n];
      const Subproblem& subproblem = graph_.subproblems[node.subproblem];
      outcomes += count(node.realizations);
      numbers_ += 1.0 * count(node.realizations) * subproblem.random.size();
      if (subproblems.insert(node.subproblem).second) numbers_ += subproblem.terms;
      most_names = std::max<double>(most_names, count(subproblem.variables) + count(subproblem.constraints));
    }
    const Place& first = graph_.nodes[layer.front()].origin;
    check_limit(outcomes, limits::outcomes, "outcomes in one stage", first);
    check_limit(transitions, limits::transitions, "transitions into one stage", first);
    check_growing(++stages_, limits::stages, "stages", place_);
    check_growing(names_ += most_names, limits::imported_names, "rows and columns", place_);
    check_growing(numbers_ += transitions, limits::imported_numbers, "numbers in all stages", place_);
  }

 private:
  const Graph& graph_;
  const Place& place_;
  double stages_ = 0, names_ = 0, numbers_ = 0;
};

// The sets of nodes that are reached in 1, 2 and more steps come round at last. The period is the least
// common multiple of those of the graph's parts, and so may be vast: this gives up after a few passes over
// the graph.
bool find_period(Graph& graph) {
  const auto add_edges = [&](double sum, int node) { return sum + count(graph.nodes[node].edges); };
  const int most_steps = 1000 + 4 * count(graph.nodes);
  double work_left = 1e7;
  for (const Node& node : graph.nodes) work_left += 4.0 * count(node.edges);
  std::map<std::vector<int>, int> steps;
  for (std::vector<int> layer{graph.root()}; work_left > 0 && count(steps) < most_steps;) {
    work_left -= std::accumulate(layer.begin(), layer.end(), 0.0, add_edges);
    layer = successors_of(graph, layer);
    const auto [step, is_new] = steps.try_emplace(layer, count(steps));
    if (!is_new) {
      graph.repeat_from = step->second;
      return true;
    }
    graph.layers.push_back(layer);
  }
  return false;
}

// The first turns often reach only some of a cycle's nodes, and need no stages of their own.
void shorten_lead_in(Graph& graph) {
  int& first = *graph.repeat_from;
  while (first > 0 && std::ranges::includes(graph.layers.back(), graph.layers[first - 1])) {
    graph.layers[--first] = std::move(graph.layers.back());
    graph.layers.pop_back();
  }
}

// Any graph is also one stage that repeats, with all the nodes in it.
void take_one_layer(Graph& graph) {
  graph.layers.assign(1, {});
  graph.repeat_from = 0;
  for (int n = 0; n < graph.root(); ++n) {
    if (graph.nodes[n].is_reached) graph.layers.front().push_back(n);
  }
}

}  // namespace

void find_layers(Graph& graph, bool has_cycle, const Place& place) {
  SizeCheck size(graph, place);
  std::vector<int> parents{graph.root()};
  if (!has_cycle) {
    for (std::vector<int> layer; !(layer = successors_of(graph, parents)).empty(); parents = layer) {
      size.add_stage(parents, layer);
      graph.layers.push_back(layer);
    }
    if (graph.layers.empty()) refuse(flaw::empty, graph.nodes.back().origin, "node that follows the root");
    return;
  }
  if (find_period(graph)) {
    shorten_lead_in(graph);
  } else {
    take_one_layer(graph);
  }
  for (int t = 0; t < count(graph.layers); parents = graph.layers[t++]) {
    if (t == graph.repeat_from) std::ranges::copy(graph.layers.back(), std::back_inserter(parents));
    size.add_stage(parents, graph.layers[t]);
  }
}

}  // namespace pfsddp::reader::sof
