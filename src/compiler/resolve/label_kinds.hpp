// Whether a term gives numbers or texts, as far as its declarations and tables show.
#pragma once

#include <map>
#include <vector>

#include "compiler/model.hpp"

namespace pfsddp::compiler {

// The labels that may stand at one place. Two labels of different kinds are never equal.
struct Kinds {
  static constexpr unsigned word = 1;
  static constexpr unsigned blank_word = 2;  // Such as "none" or "-", which often stands among numbers.
  static constexpr unsigned number = 4;
  static constexpr unsigned blank_number = 8;  // 0 or -1, which often stands among texts.
  static constexpr unsigned any = 15;

  unsigned bits = 0;
  const std::string* example = nullptr;  // A word.
  const TupleSet* source = nullptr;      // A set that holds all those labels, if one is known.

  void add(const Label& label);
  void add(const Kinds& other);
};

// Whether one side has words, the other numbers, and no label can be on both.
bool never_match(const Kinds& a, const Kinds& b);

class LabelKinds {
 public:
  explicit LabelKinds(const Model& model) : model_(model) {}

  // One for each label of the term, or of its members. Its index names must be bound.
  std::vector<Kinds> of(const Term& term);
  std::vector<Kinds> of(const SharedSet& set);

  void bind(const Binder& binder);
  // Both while the statement's index names are bound.
  void define(int definition, const Term& body) { definitions_[definition] = of(body); }
  void define(int position, const Random& random);

  // A param that the model tests for a special value, as in `year == "mean"`, may hold either kind.
  void note_test(const Term& subject, const Term& literal);

 private:
  Kinds of_cell(const Term& cell);
  Kinds of_column(int table, int column);
  std::vector<Kinds> either(const std::vector<const Term*>& terms, int width);

  const Model& model_;
  std::map<int, Kinds> slots_;
  std::map<int, std::vector<Kinds>> definitions_;
  std::map<int, std::vector<Kinds>> randoms_;
  std::map<SharedSet, std::vector<Kinds>> sets_;
  std::map<std::pair<int, int>, Kinds> columns_;
};

}  // namespace pfsddp::compiler
