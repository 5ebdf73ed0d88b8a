#include "engine/graph/blocks.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "engine/graph/units.hpp"
#include "problem/fingerprint.hpp"

namespace pfsddp::engine {
namespace {

// Each block adds two columns and a row to every LP.
// Beyond this round number, several parts share a block.
constexpr int most_blocks = 128;

// The entities in each row of a stage.
IndexedVector<RowIndex, std::vector<int>> entities_by_row(const Problem& problem, int t) {
  const Stage& stage = problem.stages[t];
  IndexedVector<RowIndex, std::vector<int>> rows(stage.rows.size());
  for (RowIndex i; i < stage.rows.end_index(); ++i) {
    for (int k = stage.matrix.start[i.value]; k < stage.matrix.start[i.value + 1]; ++k) {
      rows[i].push_back(entity_behind(problem, t, stage.matrix.column[k]).value);
    }
  }
  return rows;
}

std::vector<bool> state_entities(const Problem& problem) {
  std::vector<bool> is_state(problem.entities.size());
  for (const Stage& stage : problem.stages) {
    for (const ColumnIndex j : stage.outgoing) is_state[stage.columns[j].value] = true;
  }
  return is_state;
}

std::vector<bool> priced_entities(const Problem& problem) {
  std::vector<bool> priced(problem.entities.size());
  for (const Stage& stage : problem.stages) {
    const std::vector<double> costs = largest_sizes(stage, Field::cost_coefficient);
    for (int k = 0; k < count(costs); ++k) {
      if (costs[k] > 0) priced[stage.columns[stage.costs.column[k]].value] = true;
    }
  }
  return priced;
}

}  // namespace

Blocks find_blocks(const Problem& problem) {
  const int entities = count(problem.entities);
  const std::vector<bool> is_state = state_entities(problem);
  const std::vector<bool> priced = priced_entities(problem);

  // First, each row that is kept is marked with one of its entities. An empty row gets a spare one.
  Blocks blocks;
  boost::disjoint_sets_with_storage<> parts(entities + 1);
  std::vector<int> hard_marks;
  for (int t = 0; t < count(problem.stages); ++t) {
    const auto rows = entities_by_row(problem, t);
    auto& marks = blocks.of_row.emplace_back(rows.size(), Blocks::linking);
    for (RowIndex i; i < rows.end_index(); ++i) {
      const bool hard = problem.stages[t].base.weight[i] > 0;
      if (!hard && std::ranges::any_of(rows[i], [&](int e) { return priced[e] && !is_state[e]; })) continue;
      marks[i] = rows[i].empty() ? entities : rows[i].front();
      for (const int e : rows[i]) parts.union_set(marks[i], e);
      if (hard) hard_marks.push_back(marks[i]);
    }
  }

  std::vector<bool> has_state(entities + 1);
  for (int e = 0; e < entities; ++e) {
    if (is_state[e]) has_state[parts.find_set(e)] = true;
  }
  std::vector<int> block_of_part(entities + 1, Blocks::none);
  int found = 0;
  for (const int mark : hard_marks) {
    const int part = parts.find_set(mark);
    if (has_state[part] && block_of_part[part] == Blocks::none) block_of_part[part] = found++ % most_blocks;
  }
  if (found < 2) return {};
  blocks.count = std::min(found, most_blocks);
  // A part with no state has a constant future violation, which may as well count in block 0.
  for (const int mark : hard_marks) {
    int& block = block_of_part[parts.find_set(mark)];
    block = std::max(block, 0);
  }

  for (int t = 0; t < count(problem.stages); ++t) {
    for (int& mark : blocks.of_row[t]) {
      if (mark != Blocks::linking) mark = block_of_part[parts.find_set(mark)];
    }
    auto& incoming = blocks.of_incoming.emplace_back();
    for (ColumnIndex j; j.value < problem.stages[t].incoming; ++j) {
      incoming.push_back(block_of_part[parts.find_set(entity_behind(problem, t, j).value)]);
    }
  }
  return blocks;
}

std::vector<std::vector<std::string>> block_fingerprints(const Problem& problem, const Blocks& blocks) {
  std::vector<std::vector<std::string>> all(problem.stages.size());
  if (blocks.count == 0) return all;
  const auto rows = row_fingerprints(problem);
  std::vector<Digest> digests(blocks.count);
  for (int t = count(all) - 1; t >= 0; --t) {
    std::vector<std::uint64_t> sums(blocks.count);
    for (RowIndex i; i < blocks.of_row[t].end_index(); ++i) {
      if (const int block = blocks.of_row[t][i]; block >= 0) sums[block] += rows[t][i.value];
    }
    for (int block = 0; block < blocks.count; ++block)
      all[t].push_back(digests[block].word(sums[block]).hex());
  }
  return all;
}

}  // namespace pfsddp::engine
