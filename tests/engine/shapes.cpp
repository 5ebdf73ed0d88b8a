#include "shapes.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "builder.hpp"
#include "dice.hpp"

namespace pfsddp::test {
namespace {

EntityIndex new_entity(Problem& problem) {
  problem.symbols.push_back({"added" + std::to_string(problem.symbols.size())});
  problem.entities.push_back({SymbolIndex(count(problem.symbols) - 1)});
  return EntityIndex(count(problem.entities) - 1);
}

void add_term(Stage& stage, ColumnIndex column, double value) {
  stage.matrix.column.push_back(column);
  stage.base.coefficient.push_back(value);
}

}  // namespace

Problem with_far_limits(Problem problem, int seed) {
  Dice dice(seed);
  const int order = dice.between(7, 11);
  const auto far = [&] { return dice.between(10, 999) * std::pow(10.0, order - 1); };
  for (Stage& stage : problem.stages) {
    for (ColumnIndex j(stage.incoming); j < stage.columns.end_index(); ++j)
      stage.base.column_upper[j] = std::min(stage.base.column_upper[j], far());
    for (int k = 0; k < 12; ++k) {
      add_term(stage, stage.outgoing[k % count(stage.outgoing)], 1);
      add_term(stage, add_column(stage, new_entity(problem), 0, far()), 1);
      end_row(stage, new_entity(problem), -infinity, far(), k % 4 == 0 ? 1 : 0);
    }
  }
  return problem;
}

Problem with_bounds_as_rows(Problem problem) {
  for (Stage& stage : problem.stages) {
    const int shift = count(stage.rows) - stage.incoming;
    for (ColumnIndex j(stage.incoming); j < stage.columns.end_index(); ++j) {
      add_term(stage, j, 1);
      end_row(stage, new_entity(problem), std::exchange(stage.base.column_lower[j], -infinity),
              std::exchange(stage.base.column_upper[j], infinity), 0);
    }
    for (Outcome& outcome : stage.outcomes) {
      for (Change& change : outcome.changes) {
        if (change.field != Field::column_lower && change.field != Field::column_upper) continue;
        change.field = change.field == Field::column_lower ? Field::row_lower : Field::row_upper;
        change.position += shift;
      }
    }
  }
  return problem;
}

Problem random_fund(int seed) {
  Dice dice(seed);
  const int stages = dice.between(6, 8);
  const int assets = dice.between(2, 3);
  const int holdings = assets * stages;  // By year of purchase, then asset.
  const double pension = dice.real(15, 19);
  Problem problem{.sense = Sense::maximize, .initial_state = std::vector<double>(holdings + 2)};
  for (int t = 0; t < stages; ++t) {
    std::vector<Sheet> outcomes;
    for (int outcome = 0; outcome < (t == 0 ? 1 : 2); ++outcome) {
      Sheet& sheet = outcomes.emplace_back(holdings + 2);
      for (int k = 0; k < holdings; ++k) sheet.state(0, k / assets <= t ? infinity : 0);
      const auto debt = sheet.state(0, t + 1 < stages ? 200 : 0);
      const auto cash = sheet.state(0, infinity, t + 1 < stages ? 0 : 1);
      const double rate = dice.real(0.05, 0.11);
      Terms books{{cash.before, 1 + rate}, {debt.before, -1.02 - rate}, {debt.after, 1}, {cash.after, -1}};
      for (int k = 0; k < (t + 1) * assets; ++k) {
        const int held = holdings + 2 + k;
        const int age = t - k / assets;
        const int asset = k % assets + 1;
        if (age == 0) {
          books.emplace_back(held, -1.02);
          continue;
        }
        const int sold = sheet.variable(0, infinity);
        sheet.constraint({{held, 1}, {k, -1}, {sold, 1}}, 0, 0);
        books.emplace_back(k, 0.08 - 0.008 * asset + dice.real(-0.03, 0.03));
        books.emplace_back(sold, std::pow(1.04, age) * (1 + 0.08 * asset * dice.real(-1, 1)));
      }
      const double due = t == 0 ? -14.5 * stages : pension + dice.real(-2, 2);
      sheet.constraint(books, due, due);
    }
    add_stage(problem, outcomes);
  }
  return problem;
}

SolvedProblem random_lattice(int seed) {
  Dice dice(seed);
  const int stages = dice.between(16, 26);
  const int capacity = dice.between(2, 6);
  const int most_taken = dice.between(1, 2);
  const double up = dice.between(2, 7) / 10.0;
  const double factor = dice.real(1.03, 1.09);
  const double phase = dice.real(0, 6);
  const auto price = [&](int t, int ups) {
    return 10 * std::pow(factor, 2 * ups - t) + 2 * std::sin(phase + t / 2.0);
  };
  constexpr double fee = 0.1;

  SolvedProblem solved{{.initial_state = {0}}};
  for (int t = 0; t < stages; ++t) {
    std::vector<Sheet> outcomes;
    for (int ups = 0; ups <= t; ++ups) {
      Sheet& sheet = outcomes.emplace_back(1);
      const auto [before, after] = sheet.state(0, capacity);
      const int put = sheet.variable(0, 1, fee);
      const int taken = sheet.variable(0, most_taken, fee);
      sheet.constraint({{after, 1}, {before, -1}, {put, -1}, {taken, 1}}, 0, 0);
      sheet.constraint({{sheet.variable(-infinity, infinity, price(t, ups)), 1}, {put, -1}, {taken, 1}}, 0,
                       0);
    }
    Stage& stage = add_stage(solved.problem, outcomes);
    for (int ups = 0; ups <= t && t + 1 < stages; ++ups) stage.outcomes[ups].node = ups;
    if (t > 0) stage.distributions.clear();
    for (int ups = 0; ups < t; ++ups) stage.distributions.push_back({{ups, 1 - up}, {ups + 1, up}});
  }

  std::vector later(stages + 1, std::vector<double>(capacity + 1));  // By ups, then incoming stock.
  for (int t = stages - 1; t >= 0; --t) {
    std::vector now(t + 1, std::vector(capacity + 1, infinity));
    for (int ups = 0; ups <= t; ++ups) {
      for (int stock = 0; stock <= capacity; ++stock) {
        for (int next = std::max(0, stock - most_taken); next <= std::min(capacity, stock + 1); ++next) {
          now[ups][stock] =
              std::min(now[ups][stock], price(t, ups) * (next - stock) + fee * std::abs(next - stock) +
                                            (1 - up) * later[ups][next] + up * later[ups + 1][next]);
        }
      }
    }
    later = std::move(now);
  }
  solved.cost = later[0][0];
  return solved;
}

SolvedProblem random_lake(int seed, int stages, int lakes) {
  Dice dice(seed);
  const int capacity = dice.between(8, 20);
  const int demand = dice.between(7, 10);
  const int plant = demand - dice.between(1, 3);  // Beyond this, a shortage is dear.
  const double drought = seed % 2 == 0 ? 0.3 : std::pow(10.0, -dice.between(2, 4));
  const double shortage_cost = 100 + 3 / drought;
  // Runs of rare droughts would make violations of chance 1e-15, below what the solver resolves.
  const int least_release = seed % 2 == 1 || seed % 8 == 0 ? 0 : dice.between(2, 4);
  const std::vector inflows{0, dice.between(2, 4), dice.between(5, 9)};
  const std::vector odds{drought, (1 - drought) / 2, (1 - drought) / 2};
  std::vector<double> fuel(stages);
  for (double& cost : fuel) cost = dice.between(10, 60);
  const int initial = dice.between(capacity / 2, capacity);

  SolvedProblem solved{{.measure = ViolationMeasure::expected}};
  for (int size = 1; size <= lakes; ++size) solved.problem.initial_state.push_back(size * initial);
  for (int t = 0; t < stages; ++t) {
    std::vector<Sheet> outcomes;
    for (const int inflow : inflows) {
      Sheet& sheet = outcomes.emplace_back(lakes);
      std::vector<Sheet::State> volumes;
      for (int size = 1; size <= lakes; ++size) volumes.push_back(sheet.state(0, size * capacity));
      for (int size = 1; size <= lakes; ++size) {
        const auto [before, after] = volumes[size - 1];
        const int released = sheet.variable(0, infinity);
        sheet.constraint({{after, 1}, {before, -1}, {released, 1}}, size * inflow, size * inflow);
        sheet.constraint({{released, 1},
                          {sheet.variable(0, size * plant, fuel[t]), 1},
                          {sheet.variable(0, infinity, shortage_cost), 1}},
                         size * demand, infinity);
        if (least_release > 0) sheet.hard({{released, 1}}, size * least_release, infinity);
      }
    }
    add_stage(solved.problem, outcomes, odds);
  }

  using Value = std::pair<double, double>;  // The expected violation, and the cost.
  std::vector<Value> later(capacity + 1);
  for (int t = stages - 1; t >= 0; --t) {
    std::vector<Value> now(capacity + 1);
    for (int volume = 0; volume <= capacity; ++volume) {
      for (int k = 0; k < count(inflows); ++k) {
        Value best{infinity, infinity};
        for (int next = 0; next <= std::min(capacity, volume + inflows[k]); ++next) {
          const int released = volume + inflows[k] - next;
          const int lacking = std::max(0, demand - released);
          const Value value{std::max(0, least_release - released) + later[next].first,
                            fuel[t] * std::min(lacking, plant) +
                                shortage_cost * std::max(0, lacking - plant) + later[next].second};
          if (std::abs(value.first - best.first) < 1e-13 ? value.second < best.second : value < best)
            best = value;
        }
        now[volume] = {now[volume].first + odds[k] * best.first, now[volume].second + odds[k] * best.second};
      }
    }
    later = std::move(now);
  }
  const double total_size = lakes * (lakes + 1) / 2.0;
  solved.expected_violation = total_size * later[initial].first;
  solved.cost = total_size * later[initial].second;
  return solved;
}

}  // namespace pfsddp::test
