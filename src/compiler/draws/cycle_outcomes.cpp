#include "compiler/draws/cycle_outcomes.hpp"

#include "base/limits.hpp"

namespace pfsddp::compiler {
namespace {

// Draws that recall nothing are complete after two turns, and most chains after three.
constexpr int ordinary_turns = 4;

class CycleEnumerator {
 public:
  explicit CycleEnumerator(Workspace& work) : work_(work), model_(work.model) {
    found_.stages.resize(model_.stages);
  }

  std::optional<CycleOutcomes> run() && {
    if (!enumerate_from(1)) return std::nullopt;
    found_.first_node = count(head().distributions);
    double outcomes = 0;
    for (int turn = 1;; ++turn) {
      const int known = head().cells.size();
      if (!come_round()) return std::nullopt;
      if (head().cells.size() == known) return std::move(found_);
      if (!enumerate_from(model_.repeat_from + 1)) return std::nullopt;
      if (turn > ordinary_turns && work_.log.errors() > 0) return std::nullopt;
      for (const StageOutcomes& stage : found_.stages) outcomes += stage.cells.size();
      if (turn > ordinary_turns && outcomes > limits::work_to_foresee) {
        work_.log.add(diagnose(mistake::endless_draws, work_.sources.locate(model_.repeat_span), turn));
        return std::nullopt;
      }
    }
  }

 private:
  StageOutcomes& head() { return found_.stages[model_.repeat_from - 1]; }

  bool enumerate_from(int first) {
    const TupleSet none(model_.draw_cells);
    for (int number = first; number <= model_.stages; ++number) {
      work_.evaluator.begin_stage(number);
      std::optional<StageOutcomes> outcomes =
          enumerate_outcomes(number, number == 1 ? none : found_.stages[number - 2].cells, errors_, work_);
      if (!outcomes) return false;
      found_.stages[number - 1] = std::move(*outcomes);
    }
    return true;
  }

  // Gives the cycle's first stage its nodes after the last stage, and the outcomes that those draw.
  bool come_round() {
    work_.evaluator.begin_stage(model_.repeat_from);
    std::optional<StageOutcomes> again =
        enumerate_outcomes(model_.stages + 1, found_.stages.back().cells, errors_, work_);
    if (!again) return false;
    head().distributions.resize(found_.first_node);
    for (std::vector<Realization>& distribution : again->distributions) {
      for (Realization& realization : distribution)
        realization.outcome = head().cells.insert(again->cells[realization.outcome]).position;
      head().distributions.push_back(std::move(distribution));
    }
    found_.node_of_last = std::move(again->node_of_previous);
    for (int& node : found_.node_of_last) node += found_.first_node;
    found_.remembered = std::move(again->remembered);
    return true;
  }

  Workspace& work_;
  const Model& model_;
  RoundingErrors errors_;
  CycleOutcomes found_;
};

}  // namespace

std::optional<CycleOutcomes> enumerate_cycle(Workspace& work) {
  return CycleEnumerator(work).run();
}

}  // namespace pfsddp::compiler
