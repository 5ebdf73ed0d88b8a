// What a scenario may give a draw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/draws/outcomes.hpp"

namespace pfsddp::compiler {

// By cell of the draws, what a user calls it: `year`, `outage[a]`, or `line.2` for a part of a tuple.
std::vector<std::string> draw_titles(const Model& model);

// The values that the model itself gives one cell of the draws, in any stage.
struct Vocabulary {
  TupleSet texts{};  // In the order of the draw's set, if that is fixed. Others follow as they are drawn.
  bool has_numbers = false;
};

class Vocabularies {
 public:
  Vocabularies(const std::vector<TrainedDraws>& trained, Workspace& work);

  const Vocabulary& operator[](int cell) const { return by_cell_[cell]; }

  // Whether the model itself gives that cell this label.
  [[nodiscard]] bool is_own(int cell, const std::string& text) const;

  // The value that is written for that cell. None if the model can make nothing of it.
  [[nodiscard]] std::optional<Label> read(int cell, const Cell& written) const;

  // Why read() gave none. `title` names the draw.
  [[nodiscard]] Diagnostic refusal(int cell, const std::string& text, const std::string& title,
                                   const SourceSpan& place) const;

  // Whether a cell that the next stage reads can be matched with a node, and the mistake if it cannot.
  [[nodiscard]] bool has_node_for(int cell, const Label& value) const;
  [[nodiscard]] Diagnostic lack_of_node(int cell, const Label& value, const std::string& title,
                                        const SourceSpan& place) const;

 private:
  [[nodiscard]] std::optional<Label> known_label(const std::string& text) const;
  void add(int cell, const Label& value);

  const LabelPool& labels_;
  std::vector<Vocabulary> by_cell_;
  TupleSet table_keys_;  // Those that pick a row or a column.
};

}  // namespace pfsddp::compiler
