#include "report/size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

int count_kind(const Problem& problem, std::span<const EntityIndex> entities, SymbolKind kind) {
  return static_cast<int>(std::ranges::count_if(
      entities, [&](EntityIndex entity) { return symbol_of(problem, entity).kind == kind; }));
}

// Without those that only given scenarios have.
int drawn_outcomes(const Stage& stage) {
  std::vector<bool> drawn(stage.outcomes.size());
  for (const std::vector<Realization>& distribution : stage.distributions) {
    for (const Realization& realization : distribution) drawn[realization.outcome] = true;
  }
  return static_cast<int>(std::count(drawn.begin(), drawn.end(), true));
}

std::string span_text(PerStage range) {
  return range.min == range.max ? figure(range.min) : figure(range.min) + " to " + figure(range.max);
}

}  // namespace

ModelSize size_of(const Problem& problem) {
  ModelSize size{.tree_nodes = tree_nodes(problem)};
  for (const Stage& stage : problem.stages) {
    if (stage.number == 0) continue;
    const bool first = size.stages++ == 0;
    const auto include = [first](PerStage& range, int number) {
      range = {first ? number : std::min(range.min, number), std::max(range.max, number)};
    };
    const auto decisions = std::span<const EntityIndex>(stage.columns).subspan(stage.incoming);
    include(size.outcomes, drawn_outcomes(stage));
    include(size.states, count_kind(problem, decisions, SymbolKind::state));
    include(size.variables, count_kind(problem, decisions, SymbolKind::variable));
    include(size.integers, static_cast<int>(std::ranges::count_if(stage.integers, [&](ColumnIndex j) {
              return symbol_of(problem, stage.columns[j]).kind != SymbolKind::internal;
            })));
    include(size.constraints, count_kind(problem, stage.rows, SymbolKind::constraint));
    include(size.hard_constraints, count_kind(problem, stage.rows, SymbolKind::hard));
    include(size.nonzeros, count(stage.matrix.column));
  }
  return size;
}

std::string sample_note(const Problem& problem) {
  if (!problem.sampling) return "";
  return fmt::format("This is a sample of the model's outcomes: --samples {} --seed {}.\n",
                     problem.sampling->size, problem.sampling->seed);
}

std::string size_text(const Problem& problem) {
  const ModelSize size = size_of(problem);
  const std::string tree =
      problem.cycle
          ? fmt::format("repeating for ever from stage {}", problem.stages[problem.cycle->first].number)
      : is_deterministic(problem) ? "deterministic"
                                  : counted(size.tree_nodes, "node") + " in the scenario tree";
  return fmt::format("The model is valid: {}, {}. Each stage has:\n", counted(size.stages, "stage"), tree) +
         aligned({{"outcomes", span_text(size.outcomes)},
                  {"states", span_text(size.states)},
                  {"variables", span_text(size.variables)},
                  {"constraints", span_text(size.constraints)},
                  {"hard constraints", span_text(size.hard_constraints)},
                  {"nonzeros", span_text(size.nonzeros)}},
                 1) +
         (has_integers(problem)
              ? fmt::format("Of the states and variables, {} must be whole.\n", span_text(size.integers))
              : "") +
         sample_note(problem);
}

}  // namespace pfsddp::report
