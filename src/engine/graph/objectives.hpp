// The objectives in their order. Each is minimised within the optimum of those before it.
#pragma once

#include <boost/container/small_vector.hpp>
#include <ranges>
#include <vector>

#include "engine/graph/units.hpp"
#include "engine/types/objective_kind.hpp"

namespace pfsddp::engine {

// An objective's place in the list.
using Level = int;

// One value for each objective. A short list needs no allocation, which matters once per stage solve.
template <class Value>
using PerObjective = boost::container::small_vector<Value, 4>;

struct Objective {
  ObjectiveKind kind = ObjectiveKind::cost;
  int tier = 0;     // Of a violation.
  double unit = 1;  // A scaled value times this is the user's.
};

// The list begins with the constraints and ends with the cost. Between them, each tier of hard
// constraints has two objectives: its worst path's violation and its expected violation. The optimum of each
// becomes a budget for the later ones. A run need not solve them all: see
// Policy::levels.
class Objectives {
 public:
  static constexpr Level constraints = 0;

  explicit Objectives(const Units& units);

  [[nodiscard]] int size() const { return count(list_); }
  [[nodiscard]] const Objective& operator[](Level level) const { return list_[level]; }
  [[nodiscard]] Level cost() const { return size() - 1; }
  [[nodiscard]] bool is(Level level, ObjectiveKind kind) const { return list_[level].kind == kind; }

  // The objectives of violation: all of them, or those that come before `level`.
  [[nodiscard]] auto budgets() const { return std::views::iota(constraints + 1, cost()); }
  [[nodiscard]] static auto budgets_before(Level level) {
    return std::views::iota(constraints + 1, std::max(level, constraints + 1));
  }

  [[nodiscard]] int tiers() const { return size() / 2 - 1; }
  [[nodiscard]] static constexpr Level worst(int tier) { return 1 + 2 * tier; }
  [[nodiscard]] static constexpr Level expected(int tier) { return 2 + 2 * tier; }
  // The objective just before the cost. It is the only one that is ever traded against the cost.
  [[nodiscard]] Level last_expected() const { return cost() - 1; }

 private:
  std::vector<Objective> list_;
};

}  // namespace pfsddp::engine
