#include "lp/solver.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace pfsddp::lp {
namespace {

using doctest::Approx;

// min 2x + 3y  s.t.  x + y >= 10,  x <= 4.  The optimum is 26, at x = 4 and y = 6.
Program two_fuels() {
  Program program;
  program.add_column(0, 4, 2);
  program.add_column(0, unlimited, 3);
  program.add_row(10, unlimited, {{0, 1}, {1, 1}});
  return program;
}

double optimum(Solver& solver) {
  REQUIRE(solver.solve() == Status::optimal);
  CHECK(solver.solution().bound == Approx(solver.solution().objective));
  return solver.solution().objective;
}

TEST_CASE("multipliers are the rise of the optimum per unit of a bound") {
  Solver solver(two_fuels());
  CHECK(optimum(solver) == Approx(26));
  CHECK(solver.solution().primal == std::vector<double>{4, 6});
  CHECK(solver.solution().dual[0] == Approx(3));
  CHECK(solver.solution().reduced_cost[0] == Approx(-1));
}

TEST_CASE("every kind of edit reaches the loaded LP without a retry") {
  bool small = true;
  SUBCASE("in the small simplex") {}
  SUBCASE("in Clp") {
    small = false;
  }
  Solver solver(two_fuels(), {.warm_simplex = small});
  optimum(solver);
  solver.apply({Edit::Kind::row_lower, 0, 12});
  CHECK(optimum(solver) == Approx(32));
  solver.set_column_bounds(0, 0, 5);
  CHECK(optimum(solver) == Approx(31));
  solver.set_cost(1, 1);
  CHECK(optimum(solver) == Approx(12));
  solver.apply({Edit::Kind::coefficient, 1, 4});
  CHECK(optimum(solver) == Approx(3));
  solver.apply({Edit::Kind::coefficient, 0, 0});
  CHECK(optimum(solver) == Approx(3));
  solver.apply({Edit::Kind::coefficient, 0, 24});
  CHECK(optimum(solver) == Approx(1));
  CHECK(solver.clp_attempts() == (small ? 1 : 7));
}

TEST_CASE("rows come and go") {
  Solver solver(two_fuels());
  optimum(solver);
  solver.add_row(7, unlimited, {{1, 1}});
  solver.add_row(-unlimited, 100, {{0, 1}, {1, 2}});
  solver.add_row(-unlimited, 2, {{0, 1}});
  CHECK(optimum(solver) == Approx(28));
  CHECK(solver.is_slack(2));
  CHECK_FALSE(solver.is_slack(3));
  solver.add_row(20, unlimited, {{1, 1}});
  solver.remove_rows({2, 3, 4});
  CHECK(solver.program().rows() == 2);
  CHECK(optimum(solver) == Approx(27));
}

TEST_CASE("a binding row can be freed and bound again") {
  Solver solver(two_fuels());
  for (int round = 0; round < 3; ++round) {
    CHECK(optimum(solver) == Approx(26));
    solver.apply({Edit::Kind::row_lower, 0, -unlimited});
    CHECK(optimum(solver) == Approx(0));
    solver.apply({Edit::Kind::row_lower, 0, 10});
  }
}

TEST_CASE("a program may have no rows, or no entries") {
  Program program;
  program.add_column(-3, 5, 2);
  Solver solver(program);
  CHECK(optimum(solver) == Approx(-6));
  solver.add_row(-1, 1, {});
  CHECK(optimum(solver) == Approx(-6));
  solver.add_row(1, 2, {});
  CHECK(solver.solve() == Status::infeasible);
}

TEST_CASE("infeasible, unbounded, failed and stopped are told apart") {
  Solver solver(two_fuels());
  solver.set_column_bounds(1, 0, 5);
  CHECK(solver.solve() == Status::infeasible);
  CHECK(solver.solve(Start::known_feasible) == Status::infeasible);
  solver.set_column_bounds(1, 0, unlimited);
  solver.set_cost(1, -1);
  CHECK(solver.solve() == Status::unbounded);
  solver.set_cost(1, 1e30);  // Clp itself would abort.
  CHECK(solver.solve() == Status::failed);
  solver.set_cost(1, 3);
  CHECK(optimum(solver) == Approx(26));
  CHECK(Solver(two_fuels(), {.stop = [] { return true; }}).solve() == Status::stopped);
}

TEST_CASE("elastic rows measure how far a program is from feasible") {
  Program program = two_fuels();
  program.column_upper[1] = 3.5;
  Solver solver(with_elastic_rows(program, std::vector{0}));
  CHECK(optimum(solver) == Approx(2.5));
}

TEST_CASE("the check refuses a wrong solution") {
  const auto passes = [](std::vector<double> primal, double dual) {
    Solution solution{std::move(primal), {dual}};
    return Checker().certify(two_fuels(), 1e-8, solution);
  };
  CHECK(passes({4, 6}, 3));
  CHECK_FALSE(passes({4, 5.999}, 3));  // Breaks the row.
  CHECK_FALSE(passes({5, 5}, 3));      // Breaks a bound.
  CHECK_FALSE(passes({3, 7}, 3));      // Feasible, but dearer.
  CHECK_FALSE(passes({4, 6}, 3.001));  // Not dual feasible.
  CHECK_FALSE(passes({4, 6}, 2));      // Dual feasible, but proves only 20.
  CHECK_FALSE(passes({4, NAN}, 3));
  CHECK_FALSE(passes({4, 6}, NAN));
}

}  // namespace
}  // namespace pfsddp::lp
