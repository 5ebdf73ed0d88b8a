#include "lp/scaling.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace pfsddp::lp {
namespace {

bool within_factor(double value, double target, double factor) {
  return value >= target / factor && value <= target * factor;
}

TEST_CASE("entries come near 1, and each part's bounds near the typical quantity") {
  const Magnitudes magnitudes{.rows = 3,
                              .columns = 3,
                              .entries = {{0, 0, 1e6}, {0, 1, 1}, {1, 0, 1e3}, {1, 1, 1e-3}, {2, 2, 7}},
                              .row_bounds = {{0, 3e9}, {2, 1e-5}}};
  const Units units = balance(magnitudes);
  for (const auto& [row, column, size] : magnitudes.entries) {
    CHECK(within_factor(size * units.column[column] / units.row[row], 1, 2));
  }
  CHECK(within_factor(3e9 / units.row[0], typical_quantity, 2));
  CHECK(within_factor(1e-5 / units.row[2], typical_quantity, 2));
  for (const double unit : units.column) CHECK(std::exp2(std::ilogb(unit)) == unit);
}

TEST_CASE("a huge bound that stands for none does not set the scale") {
  const Units units = balance({.rows = 1,
                               .columns = 3,
                               .entries = {{0, 0, 1}, {0, 1, 1}, {0, 2, 1}},
                               .row_bounds = {{0, 64}},
                               .column_bounds = {{0, 1e12}, {1, 1e12}, {2, 1e12}}});
  CHECK(units.row[0] == 1);
}

TEST_CASE("nor does it go far where it is the only number") {
  CHECK(balance({.columns = 1, .column_bounds = {{0, 1e15}}}).column[0] < 1e9);
}

TEST_CASE("the central unit follows the sizes") {
  CHECK(central_unit(std::vector<double>{0, 1, 256}) == 16);
  CHECK(central_unit(std::vector<double>{0, 1e6, 256e6}) == 16e6);
  CHECK(central_unit(std::vector<double>{0}) == 1);
}

}  // namespace
}  // namespace pfsddp::lp
