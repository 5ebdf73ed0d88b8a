#include "engine/explain/excerpt.hpp"

#include <cmath>

namespace pfsddp::engine {
namespace {

// Adds one node. A column enters only when a row or a later node needs it.
class NodeWriter {
 public:
  NodeWriter(const Problem& problem, const Units& units, Excerpt& excerpt, int node,
             const std::vector<int>& incoming)
      : excerpt_(excerpt),
        node_(node),
        t_(excerpt.nodes[node].stage),
        stage_(problem.stages[t_]),
        values_(realize(stage_, excerpt.nodes[node].outcome)),
        units_(units),
        columns_(incoming.begin(), incoming.end()) {
    columns_.resize(stage_.columns.size(), -1);
  }

  // Returns the columns of the outgoing state.
  std::vector<int> write(const RowFilter& keeps) {
    for (RowIndex i; i < stage_.rows.end_index(); ++i) {
      if (applies(values_, i) && keeps(t_, i)) add_row(i);
    }
    for (ColumnIndex j; j < stage_.columns.end_index(); ++j) {
      if (values_.column_lower[j] > values_.column_upper[j]) column(j);
    }
    std::vector<int> outgoing;
    outgoing.reserve(stage_.outgoing.size());
    for (const ColumnIndex j : stage_.outgoing) outgoing.push_back(column(j));
    return outgoing;
  }

 private:
  int column(ColumnIndex j) {
    if (columns_[j] < 0) {
      const double unit = units_.column[t_][j];
      columns_[j] =
          excerpt_.program.add_column(values_.column_lower[j] / unit, values_.column_upper[j] / unit);
      excerpt_.columns.push_back({node_, j.value});
    }
    return columns_[j];
  }

  void add_row(RowIndex i) {
    lp::Program& program = excerpt_.program;
    const double unit = units_.row[t_][i];
    std::vector<lp::Term> terms;
    for (int k = stage_.matrix.start[i.value]; k < stage_.matrix.start[i.value + 1]; ++k) {
      const ColumnIndex j = stage_.matrix.column[k];
      if (values_.coefficient[k] != 0)
        terms.push_back({column(j), values_.coefficient[k] * units_.column[t_][j] / unit});
    }
    const auto add_slack = [&](double bound, double sign) {
      if (values_.weight[i] == 0 || !std::isfinite(bound)) return;
      terms.push_back({program.add_column(0, infinity), sign});
      excerpt_.columns.emplace_back();
      excerpt_.slacks.push_back(
          {terms.back().column, program.rows(), stage_.rows[i], values_.weight[i] * unit});
    };
    add_slack(values_.row_lower[i], 1);
    add_slack(values_.row_upper[i], -1);
    program.add_row(values_.row_lower[i] / unit, values_.row_upper[i] / unit, terms);
    excerpt_.rows.push_back({node_, i.value});
  }

  Excerpt& excerpt_;
  int node_;
  int t_;
  const Stage& stage_;
  StageValues values_;
  const Units& units_;
  IndexedVector<ColumnIndex, int> columns_;
};

}  // namespace

Excerpt make_excerpt(const Problem& problem, const Units& units, std::vector<TreeNode> nodes,
                     std::span<const double> start, const RowFilter& keeps) {
  Excerpt excerpt{std::move(nodes)};
  std::vector<int> first;
  for (int k = 0; k < count(start); ++k) {
    const double value = start[k] / units.column[excerpt.nodes.front().stage][ColumnIndex(k)];
    first.push_back(excerpt.program.add_column(value, value));
    excerpt.columns.push_back({0, k});
  }
  std::vector<std::vector<int>> outgoing;
  for (int node = 0; node < count(excerpt.nodes); ++node) {
    const int parent = excerpt.nodes[node].parent;
    outgoing.push_back(
        NodeWriter(problem, units, excerpt, node, parent < 0 ? first : outgoing[parent]).write(keeps));
  }
  return excerpt;
}

double excerpt_size(const Problem& problem, int stage, const RowFilter& keeps) {
  const std::vector<int>& start = problem.stages[stage].matrix.start;
  double size = 1 + count(problem.stages[stage].outgoing);
  for (int i = 0; i + 1 < count(start); ++i) {
    if (keeps(stage, RowIndex(i))) size += 1 + start[i + 1] - start[i];
  }
  return size;
}

std::vector<TreeNode> whole_tree(const Problem& problem) {
  std::vector<TreeNode> nodes;
  for (const Branch& branch : problem.stages.front().branches.front())
    nodes.push_back({-1, 0, branch.outcome, branch.probability});
  for (int k = 0; k < count(nodes) && nodes[k].stage + 1 < count(problem.stages); ++k) {
    const TreeNode parent = nodes[k];
    const int lottery = problem.stages[parent.stage].outcomes[parent.outcome].node;
    for (const Branch& branch : problem.stages[parent.stage + 1].branches[lottery])
      nodes.push_back({k, parent.stage + 1, branch.outcome, parent.probability * branch.probability});
  }
  return nodes;
}

std::vector<TreeNode> nodes_along(const Trail& trail, int first_stage, int last_stage) {
  std::vector<TreeNode> nodes;
  for (int t = first_stage; t <= last_stage; ++t) nodes.push_back({count(nodes) - 1, t, trail.outcomes[t]});
  return nodes;
}

}  // namespace pfsddp::engine
