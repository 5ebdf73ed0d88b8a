// The warm simplex methods against Clp.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "lp/presolved_simplex.hpp"
#include "lp/small_simplex.hpp"
#include "lp/solver.hpp"

namespace pfsddp::lp {
namespace {

using doctest::Approx;

// The same random program in a warm simplex and in Clp. Zero is always feasible, but for the slacks. The
// first three columns are unbounded, and the first two rows hold them. Small whole numbers make ties and
// dependent rows common.
class Twins {
 public:
  // The first `demands` bounded columns are asked to reach one of their bounds, at the price of a slack.
  Twins(unsigned seed, int columns, int rows, int demands = 0) : random_(seed), columns_(columns) {
    Program program;
    for (int j = 0; j < columns; ++j) {
      const double lower = j == 0 ? -unlimited : -roll(0, 9);
      const double upper = j < 3 ? unlimited : roll(0, 9);
      program.add_column(lower, upper, roll(-3, 5));
    }
    program.add_row(-20, 20, {{0, 1}, {1, 2}});
    program.add_row(-20, 20, {{1, 1}, {2, 1}, {3, 1}});
    std::vector<int> slacks;
    for (int j = 3; j < 3 + demands; ++j) {
      slacks.push_back(program.add_column(0, unlimited, roll(0, 4)));
      const double entry = j % 2 == 0 ? 2 : -1;
      const double asked =
          entry * (entry > 0 ? program.column_upper[j] : program.column_lower[j]) + roll(0, 1);
      if (j % 4 < 2) program.add_row(asked, unlimited, {{j, entry}, {slacks.back(), 1}});
      if (j % 4 >= 2) program.add_row(-unlimited, -asked, {{j, -entry}, {slacks.back(), -2}});
    }
    fixed_rows_ = program.rows();
    while (program.rows() < rows) {
      const double size = roll(0, 6);
      program.add_row(-size, size, random_row());
    }
    warm = std::make_unique<Solver>(program, SolverOptions{.slacks = slacks});
    clp = std::make_unique<Solver>(program, SolverOptions{.warm_simplex = false});
  }

  // Returns whether the costs and the coefficients stayed as they were.
  bool change() {
    const int kind = roll(0, 5);
    const int column = roll(3, columns_ - 1);
    const int row = roll(0, clp->program().rows() - 1);
    const bool is_demand = row > 1 && row < fixed_rows_;
    const int term = roll(0, count(clp->program().terms) - 1);
    const double size = roll(0, 6);
    const std::vector<Term> terms = random_row();
    for (Solver* solver : {warm.get(), clp.get()}) {
      if (kind == 0) solver->set_column_bounds(column, -size, size);
      if (kind == 1) solver->set_cost(column, size - 3);
      if (kind == 2 && !is_demand) solver->set_row_upper(row, size == 6 && row > 1 ? unlimited : size);
      if (kind == 3 && term >= solver->program().row_start[fixed_rows_])
        solver->apply({Edit::Kind::coefficient, term, size - 3});
      if (kind == 4) solver->add_row(-size, size, terms);
      if (kind == 5 && row >= fixed_rows_) solver->remove_rows({row});
    }
    return kind != 1 && kind != 3;
  }

  // Of about four terms.
  std::vector<Term> random_row() {
    std::vector<Term> terms;
    for (int j = 0; j < columns_; ++j) {
      if (roll(1, columns_) <= 4) terms.push_back({j, 1.0 * roll(-3, 3)});
    }
    return terms;
  }

  std::unique_ptr<Solver> warm, clp;

 private:
  int roll(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

  std::mt19937 random_;
  int columns_;
  int fixed_rows_ = 0;  // They are never removed.
};

void check_follows_clp(unsigned programs, int columns, int rows, int demands = 0) {
  int optima = 0;
  int pivoted = 0;
  std::int64_t clp_attempts = 0;
  for (unsigned seed = 0; seed < programs; ++seed) {
    Twins twins(seed, columns, rows, demands);
    for (int change = 0; change < 80; ++change) {
      const bool same_prices = twins.change();
      REQUIRE(twins.clp->solve() == Status::optimal);
      const std::vector<double> before = twins.warm->solution().reduced_cost;
      REQUIRE(twins.warm->solve() == Status::optimal);
      // While the costs and the matrix stay, only a pivot changes the reduced costs.
      const auto same = [](double left, double right) { return std::abs(left - right) < 1e-6; };
      if (change > 0 && same_prices && !std::ranges::equal(before, twins.warm->solution().reduced_cost, same))
        ++pivoted;
      CHECK(twins.warm->solution().objective == Approx(twins.clp->solution().objective).epsilon(1e-8));
      ++optima;
    }
    clp_attempts += twins.warm->clp_attempts();
  }
  CHECK(pivoted > optima / 10);
  CHECK(clp_attempts < optima / 50);
}

TEST_CASE("a warm simplex follows Clp through random changes, and seldom needs it") {
  SUBCASE("small") {
    check_follows_clp(60, 14, 2);
  }
  SUBCASE("growing from small to sparse") {
    check_follows_clp(20, 120, SmallSimplex::most_rows);
  }
  SUBCASE("sparse") {
    check_follows_clp(10, 300, 250);
  }
  SUBCASE("presolved") {
    check_follows_clp(10, 200, 200, 80);
  }
}

TEST_CASE("a row that asks for all that a column can give is substituted out, and no other") {
  Program program;
  const int capped = program.add_column(0, 5);
  const int roomy = program.add_column(0, 9);
  std::vector<int> slacks;
  for (const int column : {roomy, capped, capped}) {
    slacks.push_back(program.add_column(0, unlimited, 1));
    program.add_row(5, unlimited, {{column, 1}, {slacks.back(), 1}});
  }
  const auto found = PresolvedSimplex::find(program, slacks);
  REQUIRE(found.size() == 1);
  CHECK(found.front().row == 1);
  CHECK(found.front().gone == capped);
  CHECK(PresolvedSimplex::find(program, {}).empty());
}

TEST_CASE("rows that are added during a solve, where they are violated, give the optimum of all rows") {
  for (const int columns : {14, 200}) {
    for (unsigned seed = 0; seed < 8; ++seed) {
      CAPTURE(seed);
      Twins twins(seed, columns, columns * 3 / 4, seed % 2 == 0 ? columns / 4 : 0);
      std::vector<std::vector<Term>> rows(columns);
      for (std::vector<Term>& terms : rows) twins.clp->add_row(-1, unlimited, terms = twins.random_row());
      int added = 0;
      const Separation add_one = [&](std::span<const double> primal) {
        const auto violated = std::ranges::find_if(rows, [&](const std::vector<Term>& terms) {
          double activity = 0;
          for (const Term& term : terms) activity += term.value * primal[term.column];
          return activity < -1 - 1e-8;
        });
        if (violated == rows.end()) return false;
        twins.warm->add_row(-1, unlimited, *violated);
        ++added;
        return true;
      };
      REQUIRE(twins.clp->solve() == Status::optimal);
      REQUIRE(twins.warm->solve(Start::dual, add_one) == Status::optimal);
      CHECK(twins.warm->solution().objective == Approx(twins.clp->solution().objective).epsilon(1e-7));
      if (columns > SmallSimplex::most_rows) CHECK(added > 20);
      CHECK(twins.warm->clp_attempts() <= 1);
    }
  }
}

TEST_CASE("the sparse simplex leaves infeasibility and unboundedness to Clp, and then goes on without it") {
  const Twins twins(1, 300, 250);
  Solver& solver = *twins.warm;
  REQUIRE(solver.solve() == Status::optimal);
  CHECK(solver.clp_attempts() == 0);
  const double optimum = solver.solution().objective;

  solver.add_row(1000, unlimited, {{3, 1}});
  CHECK(solver.solve() == Status::infeasible);
  solver.remove_rows({250});
  REQUIRE(solver.solve() == Status::optimal);
  CHECK(solver.solution().objective == Approx(optimum));

  const std::int64_t attempts = solver.clp_attempts();
  solver.set_cost(5, -100);
  CHECK(solver.solve() == Status::optimal);
  CHECK(solver.clp_attempts() == attempts);

  Program open = solver.program();
  open.add_column(0, unlimited, -1);
  CHECK(Solver(open).solve() == Status::unbounded);
}

TEST_CASE("the sparse simplex stops when it is told to") {
  const Twins twins(1, 300, 250);
  CHECK(Solver(twins.warm->program(), {.stop = [] { return true; }}).solve() == Status::stopped);
}

}  // namespace
}  // namespace pfsddp::lp
