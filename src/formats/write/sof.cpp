#include "formats/write/sof.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/json_string.hpp"
#include "formats/write/name_stock.hpp"
#include "formats/write/sof_subproblem.hpp"
#include "problem/cycle.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::formats {
namespace {

// The graph's states: whatever some stage receives, under the name that it has there.
class States {
 public:
  explicit States(const Problem& problem) : problem_(problem) {
    for (const Stage& stage : problem.stages) {
      VerbatimNames names;
      std::vector<int>& received = received_.emplace_back();
      for (ColumnIndex j; j.value < stage.incoming; ++j) {
        const auto [state, is_new] =
            index_.try_emplace(names.take(name_of(problem, stage.columns[j])), count(unlinked_));
        if (is_new) unlinked_.push_back({state->first});
        received.push_back(state->second);
      }
    }
  }

  [[nodiscard]] std::vector<StateLink> links(int t) const {
    const Stage& stage = problem_.stages[t];
    std::vector<StateLink> links = unlinked_;
    for (int k = 0; k < stage.incoming; ++k) links[received_[t][k]].incoming = k;
    const int next = stage_after(problem_, t);
    for (int k = 0; k < count(stage.outgoing); ++k) {
      const ColumnIndex column = stage.outgoing[k];
      if (next < count(received_)) {
        links[received_[next][k]].outgoing = column.value;
      } else if (const auto state = index_.find(name_of(problem_, stage.columns[column]));
                 state != index_.end()) {
        links[state->second].outgoing = column.value;
      }
    }
    return links;
  }

 private:
  const Problem& problem_;
  std::map<std::string, int> index_;
  std::vector<StateLink> unlinked_;
  std::vector<std::vector<int>> received_;  // By stage and incoming column.
};

// An object that is written member by member, at the top level of the file.
class Members {
 public:
  Members(std::string_view key, const TextSink& sink) : sink_(sink) {
    sink(fmt::format("  \"{}\": {{", key));
  }

  void add(const std::string& name, const std::string& value) {
    sink_(fmt::format("{}\n    {}: ", std::exchange(separator_, ","), name));
    sink_(value);
  }

  void close() { sink_("\n  },\n"); }

 private:
  const TextSink& sink_;
  const char* separator_ = "";
};

class Writer {
 public:
  Writer(const Problem& problem, const PolicyGraph& graph, double penalty, const TextSink& sink)
      : problem_(problem), graph_(graph), penalty_(penalty), sink_(sink), states_(problem) {
    const std::vector<std::vector<std::string>> memories = node_names(problem);
    for (int t = 0; t < count(graph); ++t) {
      VerbatimNames names;
      nodes_.emplace_back();
      const int next = stage_after(problem, t);
      const bool remembers = next < count(graph) && std::ranges::any_of(
                                                        graph[t].nodes,
                                                        [&](const GraphNode& node) {
                                                          return node.memory != graph[t].nodes.front().memory;
                                                        });
      for (const GraphNode& node : graph[t].nodes) {
        std::string name = subproblem_name(t, node.subproblem);
        if (remembers && !memories[next][node.memory].empty()) name += ": " + memories[next][node.memory];
        nodes_.back().push_back(json_string(names.take(name)));
      }
    }
  }

  void write(const std::string& name) && {
    sink_(fmt::format(
        "{{\n  \"version\": {{\"major\": 1, \"minor\": 0}},\n  \"name\": {},\n  \"description\": {},\n",
        json_string(name), json_string(description())));
    write_root();
    write_subproblems();
    write_nodes();
    // SDDP.jl's reader needs at least one.
    sink_(fmt::format("  \"validation_scenarios\": [{}]\n}}\n", json_block('[', likely_path(), 2)));
  }

 private:
  [[nodiscard]] std::string subproblem_name(int t, int subproblem) const {
    const int number = problem_.stages[t].number;
    return graph_[t].subproblems.size() == 1 ? fmt::format("stage {}", number)
                                             : fmt::format("stage {}.{}", number, subproblem + 1);
  }

  [[nodiscard]] std::string description() const {
    std::string text = "Written by pfsddp.";
    if (std::ranges::any_of(problem_.stages, [](const Stage& stage) { return stage.discount != 1; }))
      text += " Costs include their stage's discount.";
    if (problem_.cycle) {
      text += fmt::format(
          " The last stage leads back to stage {} with the probability {}, which is the discount of a cycle.",
          problem_.stages[problem_.cycle->first].number, problem_.cycle->discount);
    }
    if (has_hard_rows(problem_)) {
      text += fmt::format(
          " under(c) and over(c) say by how much the hard constraint c is violated. The objective includes a "
          "penalty of {} per unit of weighted violation{}.",
          penalty_, problem_.cycle ? ", discounted like the costs" : "");
    }
    return text + " The validation scenario takes the likeliest turn at every node.";
  }

  [[nodiscard]] std::string successors(int t, int memory, int indent) const {
    const double going_on = follows_last_stage(problem_, t, memory) ? problem_.cycle->discount : 1;
    std::vector<std::string> edges;
    for (const Edge& edge : graph_[t].arrivals[memory])
      edges.push_back(fmt::format("{}: {}", nodes_[t][edge.node], json_number(going_on * edge.probability)));
    return R"("successors": )" + json_block('{', edges, indent);
  }

  [[nodiscard]] std::string support(int t, const GraphNode& node, const Realization& realization) const {
    std::vector<std::string> values;
    for (const RandomVariable& variable : random_[t][node.subproblem])
      values.push_back(
          fmt::format("{}: {}", variable.name, json_number(variable.values[realization.outcome])));
    return fmt::format(R"("support": {{{}}})", fmt::join(values, ", "));
  }

  void write_root() {
    std::vector<std::string> values;
    for (const StateLink& state : states_.links(0)) {
      const double value = state.incoming >= 0 ? problem_.initial_state[state.incoming] : 0;
      values.push_back(fmt::format("{}: {}", json_string(state.name), json_number(value)));
    }
    sink_(fmt::format(
        "  \"root\": {},\n",
        json_block('{', {R"("state_variables": )" + json_block('{', values, 4), successors(0, 0, 4)}, 2)));
  }

  void write_subproblems() {
    Members members("subproblems", sink_);
    for (int t = 0; t < count(graph_); ++t) {
      const std::vector<StateLink> links = states_.links(t);
      random_.emplace_back();
      for (int s = 0; s < count(graph_[t].subproblems); ++s) {
        SofSubproblem subproblem = sof_subproblem(problem_, problem_.stages[t], graph_[t].subproblems[s],
                                                  links, penalty_ * violation_discount(problem_, t));
        members.add(json_string(subproblem_name(t, s)), subproblem.json);
        random_.back().push_back(std::move(subproblem.random));
      }
    }
    members.close();
  }

  [[nodiscard]] std::string node_json(int t, const GraphNode& node) const {
    std::vector<std::string> parts{R"("subproblem": )" + json_string(subproblem_name(t, node.subproblem))};
    if (!random_[t][node.subproblem].empty()) {
      std::vector<std::string> realizations;
      realizations.reserve(node.realizations.size());
      for (const Realization& realization : node.realizations) {
        realizations.push_back(fmt::format(R"({{"probability": {}, {}}})",
                                           json_number(realization.probability),
                                           support(t, node, realization)));
      }
      parts.push_back(R"("realizations": )" + json_block('[', realizations, 6));
    }
    if (const int next = stage_after(problem_, t); next < count(graph_))
      parts.push_back(successors(next, node.memory, 6));
    return json_block('{', parts, 4);
  }

  void write_nodes() {
    Members members("nodes", sink_);
    for (int t = 0; t < count(graph_); ++t) {
      for (int n = 0; n < count(nodes_[t]); ++n) members.add(nodes_[t][n], node_json(t, graph_[t].nodes[n]));
    }
    members.close();
  }

  [[nodiscard]] std::vector<std::string> likely_path() const {
    std::vector<std::string> path;
    for (int t = 0, memory = 0; t < count(graph_); ++t) {
      const int n = std::ranges::max(graph_[t].arrivals[memory], {}, &Edge::probability).node;
      const GraphNode& node = graph_[t].nodes[n];
      const Realization likeliest = std::ranges::max(node.realizations, {}, &Realization::probability);
      path.push_back(fmt::format(R"({{"node": {}, {}}})", nodes_[t][n], support(t, node, likeliest)));
      memory = node.memory;
    }
    return path;
  }

  const Problem& problem_;
  const PolicyGraph& graph_;
  double penalty_;
  const TextSink& sink_;
  States states_;
  std::vector<std::vector<std::string>> nodes_;                   // Their names as JSON strings, by stage.
  std::vector<std::vector<std::vector<RandomVariable>>> random_;  // By stage and subproblem.
};

}  // namespace

void write_sof(const Problem& problem, const PolicyGraph& graph, const std::string& name, double penalty,
               const TextSink& sink) {
  Writer(problem, graph, penalty, sink).write(name);
}

}  // namespace pfsddp::formats
