#include "formats/read/sof/survival.hpp"

#include <algorithm>

namespace pfsddp::reader::sof {
namespace {

double discount_of_turn(const Graph& graph) {
  double discount = 1;
  for (int t = *graph.repeat_from; t < count(graph.layers); ++t) discount *= shared_chance(graph, t);
  return discount;
}

// The expected number of nodes on a path from each of `nodes`, which hold all their successors. It counts
// only the first steps, until few paths are left. Any number of them gives an exact change of measure.
std::vector<double> expected_lengths(const Graph& graph, const std::vector<int>& nodes) {
  constexpr double few = 0.01;
  constexpr double most_work = 2e8;
  double work_of_step = 100;
  for (const int n : nodes) work_of_step += 1 + count(graph.nodes[n].edges);
  std::vector<double> lengths(graph.nodes.size());
  std::vector<double> left(graph.nodes.size(), 1);
  std::vector<double> next = left;
  double most_left = 1;
  for (int step = 0; most_left > few && (step == 0 || step * work_of_step < most_work); ++step) {
    most_left = 0;
    for (const int n : nodes) {
      lengths[n] += left[n];
      next[n] = 0;
      for (const Edge& edge : graph.nodes[n].edges) next[n] += edge.probability * left[edge.to];
      most_left = std::max(most_left, next[n]);
    }
    left.swap(next);
  }
  return lengths;
}

}  // namespace

void check_paths_end(const Graph& graph) {
  std::vector<std::vector<int>> parents(graph.nodes.size());
  std::vector<bool> may_end(graph.nodes.size());
  std::vector<int> open;
  for (int n = 0; n < count(graph.nodes); ++n) {
    for (const Edge& edge : graph.nodes[n].edges) parents[edge.to].push_back(n);
    if (graph.nodes[n].going_on < 1) open.push_back(n);
  }
  while (!open.empty()) {
    const int n = open.back();
    open.pop_back();
    if (may_end[n]) continue;
    may_end[n] = true;
    open.insert(open.end(), parents[n].begin(), parents[n].end());
  }
  int trapped = 0;
  while (trapped < graph.root() && (may_end[trapped] || !graph.nodes[trapped].is_reached)) ++trapped;
  if (trapped == graph.root()) return;
  // No successor of such a node may end either, so any walk from it closes a cycle.
  for (std::vector<bool> seen(graph.nodes.size());;) {
    seen[trapped] = true;
    const Node& node = graph.nodes[trapped];
    const Edge& edge = node.edges.front();
    if (seen[edge.to]) refuse(flaw::endless_cycle, edge.origin, node.name, graph.nodes[edge.to].name);
    trapped = edge.to;
  }
}

void ensure_discount(Graph& graph, DiagnosticLog& log) {
  if (discount_of_turn(graph) < 1) return;
  std::vector<int> nodes;
  for (int t = *graph.repeat_from; t < count(graph.layers); ++t)
    nodes.insert(nodes.end(), graph.layers[t].begin(), graph.layers[t].end());
  std::ranges::sort(nodes);
  nodes.erase(std::ranges::unique(nodes).begin(), nodes.end());

  graph.tilt = expected_lengths(graph, nodes);
  const auto longest = std::ranges::max_element(graph.tilt);
  const Node& node = graph.nodes[longest - graph.tilt.begin()];
  const double length = *longest;
  for (double& share : graph.tilt) share /= length;
  if (discount_of_turn(graph) > 1 - probability_tolerance) refuse(flaw::rare_end, node.origin, node.name);
  const int least = std::ranges::min(nodes, {}, [&](int n) { return graph.tilt[n]; });
  warn(log, flaw::tilted, graph.nodes[least].origin, graph.nodes[least].name, 1 / graph.tilt[least]);
}

double tilt_of(const Graph& graph, int stage, int node) {
  return graph.tilt.empty() || stage < *graph.repeat_from ? 1 : graph.tilt[node];
}

double chance_of(const Graph& graph, int from, int node, const Edge& edge) {
  return edge.probability * tilt_of(graph, from + 1, edge.to) / tilt_of(graph, from, node);
}

double chance_of_going_on(const Graph& graph, int from, int node) {
  if (graph.tilt.empty() || from + 1 < *graph.repeat_from) return graph.nodes[node].going_on;
  double sum = 0;
  for (const Edge& edge : graph.nodes[node].edges) sum += chance_of(graph, from, node, edge);
  return sum;
}

double shared_chance(const Graph& graph, int from) {
  double shared = 0;
  for (const int node : graph.layer(from)) shared = std::max(shared, chance_of_going_on(graph, from, node));
  return shared;
}

}  // namespace pfsddp::reader::sof
