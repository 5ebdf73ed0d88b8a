#include "report/csv/quantiles.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <system_error>

namespace pfsddp::report {
namespace {

// A scenario of weight w counts as w copies of it.
Quantiles by_copies(std::vector<double> copies) {
  std::ranges::sort(copies);
  Quantiles quantiles{};
  for (std::size_t k = 0; k < quantiles.size(); ++k) {
    quantiles.at(k) = copies[(quantile_percents.at(k) * copies.size() + 99) / 100 - 1];
  }
  return quantiles;
}

TEST_CASE("quantiles are exact and weighted, however little room there is") {
  for (const int scenarios : {1, 20, 100, 333}) {
    for (const int room : {1, 16, 250, 700, 1 << 16}) {
      CAPTURE(scenarios);
      CAPTURE(room);
      std::mt19937 random(scenarios);
      const auto draw = [&](int most) { return static_cast<double>(random() % most); };
      std::FILE* file = std::tmpfile();
      REQUIRE(file != nullptr);
      QuantileSpill spill(file, 5, room);
      std::vector<std::vector<double>> copies(5);
      for (int scenario = 0; scenario < scenarios; ++scenario) {
        const int weight = scenarios == 100 ? 1 : 1 + static_cast<int>(draw(9));
        const std::vector<double> values{7, (draw(100'000) - 50'000) / 7, -3, draw(3) - 1, 1e300 * draw(50)};
        spill.add(0.01 * weight, values);
        for (int k = 0; k < 5; ++k) copies[k].insert(copies[k].end(), weight, values[k]);
      }
      const std::vector<Quantiles> found = spill.finish();
      for (int k = 0; k < 5; ++k) CHECK(found[k] == by_copies(copies[k]));
      std::fclose(file);
    }
  }
}

TEST_CASE("a full disk is not passed over") {
  std::FILE* file = std::fopen("/dev/full", "r+");
  REQUIRE(file != nullptr);
  QuantileSpill spill(file, 1, 2);
  CHECK_THROWS_AS(spill.add(1, std::vector{1.0}), std::system_error);
  std::fclose(file);
}

}  // namespace
}  // namespace pfsddp::report
