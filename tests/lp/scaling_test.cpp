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
  const Units units = balance(magnitudes, FarLimits::bind);
  for (const auto& [row, column, size] : magnitudes.entries) {
    CHECK(within_factor(size * units.column[column] / units.row[row], 1, 2));
  }
  CHECK(within_factor(3e9 / units.row[0], typical_quantity, 2));
  CHECK(within_factor(1e-5 / units.row[2], typical_quantity, 2));
  for (const double unit : units.column) CHECK(std::exp2(std::ilogb(unit)) == unit);
}

// The unit of a row  z0 + z1 + z2  with those bounds.
double row_unit(std::vector<Magnitudes::Bound> of_row, std::vector<Magnitudes::Bound> of_columns,
                FarLimits limits) {
  return balance({1, 3, {{0, 0, 1}, {0, 1, 1}, {0, 2, 1}}, std::move(of_row), std::move(of_columns)}, limits)
      .row[0];
}

TEST_CASE("a huge bound that stands for none does not set the scale") {
  CHECK(row_unit({{0, 64}}, {{0, 1e12}, {1, 1e12}, {2, 1e12}}, FarLimits::bind) == 1);
}

TEST_CASE("nor do several of unlike sizes, unless they are known to bind") {
  const std::vector<Magnitudes::Bound> far{{0, 1e9, 1e9}, {1, 2e9, 2e9}, {2, 3e9, 3e9}};
  CHECK(row_unit({{0, 64, 64, 64}}, far, FarLimits::never_bind) == 1);
  CHECK(row_unit({{0, 64, 64, 64}}, far, FarLimits::bind) > 1e4);
  // A limit that is small in some outcome counts too.
  CHECK(row_unit({{0, 4e9, 64}}, far, FarLimits::never_bind) == 1);
  CHECK(row_unit({}, far, FarLimits::never_bind) == 1);
}

TEST_CASE("nor does it go far where it is the only number") {
  CHECK(balance({.columns = 1, .column_bounds = {{0, 1e15}}}, FarLimits::bind).column[0] < 1e9);
}

TEST_CASE("the central unit follows the sizes") {
  CHECK(central_unit(std::vector<double>{0, 1, 256}) == 16);
  CHECK(central_unit(std::vector<double>{0, 1e6, 256e6}) == 16e6);
  CHECK(central_unit(std::vector<double>{0}) == 1);
}

}  // namespace
}  // namespace pfsddp::lp
