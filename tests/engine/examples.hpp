// Small problems whose answers can be worked out by hand.
#pragma once

#include <vector>

#include "builder.hpp"

namespace pfsddp::test {

// One reservoir and one thermal plant. Columns: incoming volume, volume, release, spill, thermal. Rows:
// water, demand, and a minimum release if there is one.
struct Reservoir {
  static constexpr ColumnIndex volume{1}, release{2};
  static constexpr RowIndex water{0}, demand_row{1}, min_release{2};

  std::vector<double> fuel_costs{};  // By stage.
  std::vector<double> inflows{0};    // Equally likely, after the first stage.
  double first_inflow = 0;
  double initial = 10;
  double capacity = 100;
  double demand = 10;
  double least_release = 0;
  double weight = 1;
  double discount = 1;

  [[nodiscard]] Problem problem() const {
    Problem result{.initial_state = {initial}};
    double factor = 1;
    for (const double fuel_cost : fuel_costs) {
      std::vector<Sheet> outcomes;
      for (const double inflow : result.stages.empty() ? std::vector{first_inflow} : inflows) {
        Sheet& sheet = outcomes.emplace_back(1);
        const auto [before, after] = sheet.state(0, capacity);
        const int released = sheet.variable(0, infinity);
        sheet.constraint({{after, 1}, {before, -1}, {released, 1}, {sheet.variable(0, infinity), 1}}, inflow,
                         inflow);
        sheet.constraint({{released, 1}, {sheet.variable(0, infinity, fuel_cost), 1}}, demand, demand);
        if (least_release > 0) sheet.hard({{released, 1}}, least_release, infinity, weight);
      }
      add_stage(result, outcomes).discount = factor;
      factor *= discount;
    }
    return result;
  }
};

// Twelve stages of three outcomes: too many to evaluate whole.
inline Reservoir long_reservoir() {
  return {.fuel_costs = {10, 30, 20, 50, 10, 40, 20, 60, 10, 30, 20, 40},
          .inflows = {1, 3, 5},
          .capacity = 15,
          .least_release = 1.5};
}

}  // namespace pfsddp::test
