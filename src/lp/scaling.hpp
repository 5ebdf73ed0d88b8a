// Units in which a program's numbers are of moderate size, whatever units its author chose.
#pragma once

#include <span>
#include <vector>

#include "lp/tolerances.hpp"

namespace pfsddp::lp {

// The size that a typical right-hand side or bound has after scaling. It is a round figure: a power of two,
// so that scaling is exact, at which `tolerance` is about 1e-11 of a quantity and still far above its
// rounding.
inline constexpr double typical_quantity = 64;

// The nonzero, finite numbers of a program, as absolute values.
struct Magnitudes {
  struct Entry {
    int row = 0;
    int column = 0;
    double size = 0;
  };
  // One side of a row or column, which may differ between the outcomes of a problem.
  struct Bound {
    int index = 0;
    double size = 0;    // The largest.
    double least = 0;   // The least that is not zero.
    double forced = 0;  // The largest that excludes zero, and so must be reached. 0 if it is only a limit.
  };
  int rows = 0;
  int columns = 0;
  std::vector<Entry> entries{};
  std::vector<Bound> row_bounds{};
  std::vector<Bound> column_bounds{};
};

// A scaled value times its unit is the original. Units are powers of two, so scaling rounds nothing.
struct Units {
  std::vector<double> row{};
  std::vector<double> column{};

  bool operator==(const Units&) const = default;
};

// How to take limits that are far larger than any number that must be reached.
enum class FarLimits { bind, never_bind };

// Minimises the sum over entries of log^2(size x column unit / row unit). That leaves one free factor in each
// connected part of the matrix, which brings the median of the part's bounds that can bind to
// `typical_quantity`.
Units balance(const Magnitudes& magnitudes, FarLimits far_limits);

// A unit that centres the range of `sizes` on 1. It is proportional to them, so that multiplying them all by
// one factor leaves the scaled numbers as they were. 1 if there is no positive size.
double central_unit(std::span<const double> sizes);

}  // namespace pfsddp::lp
