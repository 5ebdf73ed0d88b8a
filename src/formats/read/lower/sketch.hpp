// What every reader makes: one linear program over all stages, and how chance changes its numbers.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/read/input/refusal.hpp"
#include "problem/problem.hpp"
#include "problem/scenario.hpp"

namespace pfsddp::reader {

// The stage of a column that is an initial state. Its value is its lower bound.
inline constexpr int before_start = -1;

// A row or a column. Those of one name are one entity in all stages.
struct Item {
  std::string name{};
  Place origin{};
  int stage = 0;          // From 0.
  bool is_state = false;  // A column that the next stage receives even if it does not read it.
  bool internal = false;  // The file does not have it.
  bool is_integer = false;
};

// The column is of the row's stage or of any before it.
struct Entry {
  int row = 0;  // For a cost: the stage that pays it.
  int column = 0;
};

// As in Stage, but a change's position is one in Sketch::base, and nothing needs to be tidy: outcomes may
// repeat or be out of reach, and a distribution is any list of weights with a positive sum.
struct Period {
  double discount = 1;
  std::vector<Outcome> outcomes{};
  std::vector<std::vector<Realization>> distributions{};
  // Some outcomes, each with a factor on its costs and on the weights of its rows.
  std::vector<std::pair<int, double>> factors{};
};

class Sketch {
 public:
  Sense sense = Sense::minimize;
  Item objective{"objective"};
  std::vector<Item> columns{}, rows{};
  std::vector<Entry> entries{}, costs{};
  StageValues base{};  // By position in those four; `cost_constant` by stage. No weights, no expressions.
  std::vector<Period> periods{};
  std::vector<Scenario> scenarios{};
  bool is_sampled = false;  // Some period holds only a sample of its outcomes.
  // With a cycle, no entry reaches back by more than a stage. `returning` has each state of the stage before
  // the cycle, and the column of the last stage that takes its place in the later turns.
  std::optional<Cycle> cycle{};
  std::map<int, int> returning{};

  // How far apart the steps lie in which a path of that many comes to the stage.
  [[nodiscard]] int stride(int stage, int steps) const {
    return cycle && stage >= cycle->first ? count(periods) - cycle->first : steps;
  }

  void set_stages(int stages, const Place& place);

  // These give a position. The last two add a 0 if there is none yet.
  int add_column(Item item, double lower, double upper);
  int add_row(Item item, double lower, double upper);
  int entry(int row, int column);
  int cost(int stage, int column);

  // These count against the limits.
  void count_numbers(double more, const Place& place);
  int add_outcome(int stage, Outcome outcome, const Place& place);

  double& at(Field field, int position) { return field_of(base, field)[position]; }

 private:
  using Positions = std::unordered_map<std::uint64_t, int>;

  int position_of(Entry entry, Positions& positions, std::vector<Entry>& list, std::vector<double>& values);

  Positions entry_positions_{}, cost_positions_{};
  double numbers_ = 0;
};

// One draw of an outcome's label, such as `inflow = 50`. A label lists no more than `most_draws_shown`.
inline constexpr int most_draws_shown = 8;
void add_draw(std::string& label, std::string_view name, double value);
void add_draw(std::string& label, std::string_view name, std::string_view value);

}  // namespace pfsddp::reader
