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
  double unit = 1;  // A scaled value times this is the user's.
};

// The list begins with the constraints and ends with the cost. Each objective between them measures
// violation, and its optimum becomes a budget for the later ones. A run need not solve them all: see
// Policy::levels.
class Objectives {
 public:
  static constexpr Level constraints = 0;

  explicit Objectives(std::vector<Objective> list);

  [[nodiscard]] int size() const { return count(list_); }
  [[nodiscard]] const Objective& operator[](Level level) const { return list_[level]; }
  [[nodiscard]] Level cost() const { return size() - 1; }
  [[nodiscard]] bool is(Level level, ObjectiveKind kind) const { return list_[level].kind == kind; }

  // The objectives of violation: all of them, or those that come before `level`.
  [[nodiscard]] auto budgets() const { return std::views::iota(constraints + 1, cost()); }
  [[nodiscard]] static auto budgets_before(Level level) {
    return std::views::iota(constraints + 1, std::max(level, constraints + 1));
  }

  // The first objective of that kind. There must be one.
  [[nodiscard]] Level first(ObjectiveKind kind) const;
  [[nodiscard]] Level worst() const { return first(ObjectiveKind::worst_violation); }
  [[nodiscard]] Level expected() const { return first(ObjectiveKind::expected_violation); }

 private:
  std::vector<Objective> list_;
};

// The constraints, the worst path's violation, the expected violation and the cost.
Objectives objectives_in(const Units& units);

}  // namespace pfsddp::engine
