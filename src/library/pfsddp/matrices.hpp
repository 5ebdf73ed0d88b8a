// A problem as plain numbers, for Model::build. With s the incoming state and x the columns, a stage is
//
//   optimise  cost'x
//   s.t.      row lower <= matrix x + state_matrix s <= row upper
//             column lower <= x <= column upper
//
// Every index counts from 0.
#pragma once

#include <limits>
#include <string>
#include <vector>

namespace pfsddp {
inline namespace v1 {
namespace matrices {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

// A name stands for the same quantity, in the same unit, in every stage.
struct Column {
  std::string name{};  // If empty, x0, x1 and so on.
  double lower = 0;
  double upper = infinity;
  double cost = 0;
};

struct Row {
  std::string name{};  // If empty, r0, r1 and so on.
  double lower = -infinity;
  double upper = infinity;
  double weight = 0;  // 0 for a constraint. If positive, the row is hard, and this weighs its violation.
};

struct Entry {
  int row = 0;
  int column = 0;  // In a state_matrix, a position in the incoming state.
  double value = 0;
};

// A new number for one row or column.
struct Change {
  int index = 0;
  double value = 0;
};

// One result of a stage's draws, as the numbers that differ from the stage's own.
struct Outcome {
  std::string name{};  // If empty, `outcome = 0` and so on.
  std::vector<Change> row_lower{}, row_upper{}, weight{};
  std::vector<Change> column_lower{}, column_upper{}, cost{};
  std::vector<Entry> matrix{}, state_matrix{};
  int node = 0;  // The list of the next stage's `probabilities` that applies after it.
};

// Outcomes are valued at (1 - share) x their mean + share x the mean of the worst `tail` fraction.
struct Risk {
  double tail = 1;  // 0 is the worst outcome.
  double share = 0;
};

struct Stage {
  std::vector<Column> columns{};
  std::vector<Row> rows{};
  std::vector<Entry> matrix{}, state_matrix{};
  std::vector<int> states{};  // The columns that make up the next stage's incoming state.

  std::vector<Outcome> outcomes{};  // None: the stage is certain, and its one outcome is number 0.
  // A probability for each outcome: one list, or one for each Markov node. None: all are equally likely.
  // An outcome that cannot occur is left out of training, but a policy can still be asked about it.
  std::vector<std::vector<double>> probabilities{};
  Risk risk{};
};

struct InitialState {
  std::string name{};  // That of the column which carries it on. If empty, s0, s1 and so on.
  double value = 0;
};

struct Problem {
  std::vector<InitialState> initial_state{};
  std::vector<Stage> stages{};  // The first is stage 1.
  bool maximize = false;
  double discount = 1;                   // Stage t's cost counts discount^(t - 1) times.
  bool expected_violation_only = false;  // Do not minimise the violation of the worst scenario first.
};

}  // namespace matrices
}  // namespace v1
}  // namespace pfsddp
