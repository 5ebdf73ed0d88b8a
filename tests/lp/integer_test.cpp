// Both searches for whole values against enumeration, on seeded random programs.
#include <doctest/doctest.h>

#include <cmath>
#include <csignal>
#include <random>

#include "lp/integer_optimum.hpp"
#include "lp/short_search.hpp"
#include "tests/support/sanitizer.hpp"

namespace pfsddp::lp {
namespace {

struct Commitment {
  Program program{};
  std::vector<IntegerColumn> integers{};
};

// Units that give nothing or a range, and the distance of their sum from a load. Its optimum is a multiple of
// a half, and Cbc left to itself takes it for a multiple of 1. A unit is on at the value 4.
Commitment commitment(int seed) {
  std::mt19937 random(seed);
  const auto between = [&](int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); };
  Commitment made;
  Program& program = made.program;
  std::vector<Term> balance;
  for (int unit = between(3, 6); unit > 0; --unit) {
    const int on = program.add_column(0, 4, seed % 2 == 0 ? 0 : between(0, 3) / 4.0);
    const int output = program.add_column(0, unlimited);
    const double least = between(12, 60) / 2.0;
    program.add_row(0, unlimited, {{output, 1}, {on, -least / 4}});
    program.add_row(-unlimited, 0, {{output, 1}, {on, -(least + between(0, 2)) / 4}});
    balance.push_back({output, 1});
    made.integers.push_back({on, 4});
  }
  const double room = seed % 5 == 0 ? 0 : unlimited;
  const int under = program.add_column(0, room);
  const int over = program.add_column(0, room);
  balance.insert(balance.end(), {{under, 1}, {over, -1}});
  const double load = between(2, 60);
  program.add_row(load, load, balance);
  program.add_row(0, 0, {{under, 1}, {over, 1}, {program.add_column(0, unlimited, 1), -1}});
  return made;
}

double least_by_enumeration(const Commitment& made) {
  Solver solver(made.program);
  double least = unlimited;
  for (unsigned choice = 0; choice < 1U << made.integers.size(); ++choice) {
    std::vector<double> values(made.integers.size());
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = 4.0 * (choice >> k & 1U);
    if (solve_at(solver, made.integers, values, [&] { return solver.solve(); }) == Status::optimal)
      least = std::min(least, solver.solution().objective);
  }
  return least;
}

TEST_CASE("the short search and Cbc each find the best whole values, or prove that there are none") {
  int infeasible = 0;
  for (int seed = 0; seed < 150; seed += testing::seed_step) {
    CAPTURE(seed);
    const Commitment made = commitment(seed);
    const double least = least_by_enumeration(made);
    infeasible += least == unlimited ? 1 : 0;
    for (const int short_nodes : {1, 4, 1000}) {
      Solver solver(made.program);
      const SearchResult found =
          integer_optimum(solver, made.integers, [&] { return solver.solve(); }, {short_nodes});
      REQUIRE(found.status == (least < unlimited ? Status::optimal : Status::infeasible));
      CHECK(solver.program().column_upper == made.program.column_upper);
      if (least == unlimited) continue;
      CHECK(found.objective == doctest::Approx(least).epsilon(1e-8));
      CHECK(found.bound == doctest::Approx(least).epsilon(1e-8));
    }
  }
  if (!testing::takes_every_seed) return;
  CHECK(infeasible >= 5);
}

TEST_CASE("a search that runs out of nodes keeps a valid bound") {
  for (int seed = 1; seed < 40; ++seed) {
    const Commitment made = commitment(seed);
    Solver solver(made.program);
    CHECK(short_search(
              solver, made.integers, [&] { return solver.solve(); }, {}, 3)
              .bound <= least_by_enumeration(made) + 1e-9);
  }
}

TEST_CASE("Cbc leaves the handler of Ctrl-C alone while it runs, and stops when it is asked to") {
  const Commitment made = commitment(2);
  struct sigaction before{};
  sigaction(SIGINT, nullptr, &before);
  int polls = 0;
  const auto stop = [&] {
    struct sigaction now{};
    sigaction(SIGINT, nullptr, &now);
    CHECK((now.sa_handler == before.sa_handler));
    return ++polls > 0;
  };
  CHECK(branch_and_cut(made.program, made.integers, {.cautious = true, .stop = stop}).status ==
        Status::stopped);
}

}  // namespace
}  // namespace pfsddp::lp
