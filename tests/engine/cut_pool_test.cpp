// The cut pool, on functions that can be worked out by hand.
#include "engine/policy/cut_pool.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace pfsddp::test {
namespace {

using engine::CutPool;

TEST_CASE("an empty pool is its floor, and is bounded below only if that is finite") {
  const std::vector point{3.0};
  CHECK(CutPool({0}, 2).value(point) == 2);
  CHECK(CutPool({0}, 2).highest(point).cut == -1);
  CHECK(CutPool({0}, 2).is_bounded_below());
  CutPool open({0}, -infinity);
  CHECK_FALSE(open.is_bounded_below());
  open.add({1, {2}});
  CHECK(open.is_bounded_below());
  CHECK(open.value(point) == 7);
}

TEST_CASE("the highest tangent of a parabola is the nearest, in a full batch and in a partly filled one") {
  // The tangent of x^2 at k is  2kx - k^2.  All of these numbers are exact.
  CutPool pool({0}, -infinity);
  constexpr int tangents = 37;
  for (int k = 0; k < tangents; ++k) pool.add({-1.0 * k * k, {2.0 * k}}, 100 + k);
  REQUIRE(pool.size() == tangents);
  for (int k = 0; k < tangents; ++k) {
    const std::vector point{k + 0.25};
    CHECK(pool.highest(point).cut == k);
    CHECK(pool.value(point) == k * k + 0.5 * k);
    CHECK(pool.evaluate(1, point) == 2 * k - 0.5);
    CHECK(pool.arrivals()[k] == 100 + k);
  }
  CHECK(pool.highest(std::vector{1000.0}).cut == tangents - 1);
}

TEST_CASE("the unused places of a batch do not count as cuts at zero") {
  CutPool pool({0}, -infinity);
  pool.add({-5, {1}});
  CHECK(pool.highest(std::vector{1.0}).cut == 0);
  CHECK(pool.value(std::vector{1.0}) == -4);
  pool.set_floor(-1);
  CHECK(pool.value(std::vector{1.0}) == -1);
}

TEST_CASE("a pool reads only its support, and knows the largest multiplier on each budget") {
  CutPool pool({1, 2, 4}, 0);
  pool.add({10, {99, -3, 0, 99, 1}});
  pool.add({20, {99, -1, -7, 99, 2}});
  CHECK(pool.value(std::vector{5.0, 1.0, 2.0, 5.0, 3.0}) == 11);  // The first gives 10.
  CHECK(pool.slope(1, 2) == 2);
  CHECK(pool.largest_multiplier(1) == 3);
  CHECK(pool.largest_multiplier(2) == 7);
  CHECK(pool.largest_multiplier(3) == 0);
}

}  // namespace
}  // namespace pfsddp::test
