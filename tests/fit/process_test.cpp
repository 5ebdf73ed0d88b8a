// The estimates, against processes whose numbers are known.
#include <algorithm>

#include "fit/period.hpp"
#include "fit/random.hpp"
#include "fit/stationarity.hpp"
#include "tests/fit/support.hpp"
#include "tests/support/text_checks.hpp"

namespace pfsddp::testing {
namespace {

using fit::Matrix;
using fit::Vector;

fit::Fit fit_of(const fit::History& history, const fit::Request& request = {},
                const std::string& codes = "") {
  Attempt attempt = try_fitting(history, request);
  REQUIRE_MESSAGE(attempt.fitted.has_value(), attempt.messages);
  CHECK_MESSAGE(attempt.codes == codes, attempt.messages);
  return std::move(*attempt.fitted);
}

double residual_correlation(const Matrix& outcomes) {
  const Matrix covariance = fit::mean_products(outcomes);
  return covariance[0][1] / std::sqrt(covariance[0][0] * covariance[1][1]);
}

void check_recovery(const fit::Fit& fitted, double within) {
  const KnownProcess known;
  const fit::Autoregression& model = *fitted.autoregression();
  for (int season = 0; season < 4; ++season) {
    for (int site = 0; site < 2; ++site) {
      const fit::Regression& found = model.sites[site].seasons[season];
      const Vector& wanted = known.coefficients[site][season];
      REQUIRE(found.coefficients.size() == wanted.size());
      for (int lag = 0; lag < count(wanted); ++lag)
        CHECK(std::abs(found.coefficients[lag] - wanted[lag]) < within);
      CHECK(std::abs(found.mean / known.means[site][season] - 1) < 0.01);
      CHECK(std::abs(found.noise / known.noise[site][season] - 1) < within);
    }
    CHECK(std::abs(residual_correlation(model.residuals[season]) - known.correlation) < within);
  }
  CHECK(fitted.comparison.misses.empty());
}

TEST_CASE("a long series gives back its orders, coefficients, noise and correlation") {
  check_recovery(fit_of(KnownProcess().history(4000)), 0.05);
}

TEST_CASE("so does one in which each site lacks a fifth of its values") {
  fit::History history = KnownProcess().history(5000);
  fit::Random random(5, 0);
  for (Vector& series : history.paths.front().values) {
    for (double& value : series) value = random.below(5) == 0 ? fit::gap : value;
  }
  check_recovery(fit_of(history, {.max_order = 3}), 0.07);
}

TEST_CASE("given orders are kept, and must fit the period and the data") {
  const fit::History history = KnownProcess().history(12);
  const fit::Fit fitted = fit_of(history, {.orders = {2, 0, 1, 3}});
  std::vector<int> orders;
  for (const fit::Regression& season : fitted.autoregression()->sites[1].seasons)
    orders.push_back(count(season.coefficients));
  CHECK(orders == std::vector{2, 0, 1, 3});
  CHECK(try_fitting(history, {.orders = {1, 2}}).codes == "E851");
  CHECK(try_fitting(history, {.first_season = 5}).codes == "E851");
  CHECK_HAS(try_fitting(history, {.orders = {9}}).messages, "order 9 needs 12 values of `a` in season 1");
  CHECK_HAS(try_fitting(KnownProcess().history(2)).messages, "`a` has 2 values in season 1 of 4");
}

TEST_CASE("a few outcomes keep the means, deviations and correlation of all") {
  const fit::History history = KnownProcess().history(60);
  const fit::Fit all = fit_of(history);
  const fit::Fit few = fit_of(history, {.outcomes = 5});
  for (int season = 0; season < 4; ++season) {
    const Matrix& outcomes = few.autoregression()->residuals[season];
    REQUIRE(outcomes.size() == 5);
    CHECK(residual_correlation(outcomes) ==
          doctest::Approx(residual_correlation(all.autoregression()->residuals[season])));
    for (int site = 0; site < 2; ++site) {
      Vector column;
      for (const Vector& outcome : outcomes) column.push_back(outcome[site]);
      const fit::Regression& regression = few.autoregression()->sites[site].seasons[season];
      CHECK(fit::moments_of(column).mean == doctest::Approx(0));
      CHECK(fit::moments_of(column).deviation == doctest::Approx(regression.noise));
      CHECK(regression.deviation == doctest::Approx(few.moments[site][season].deviation));
    }
  }
  CHECK(few.comparison.misses.empty());
  const fit::Fit one = fit_of(history, {.outcomes = 1});
  REQUIRE(one.comparison.misses.size() == 8);
  CHECK(one.comparison.misses.front().reason == fit::Reason::no_noise);
}

TEST_CASE("growth is that of a whole cycle, and an explosive fit is damped") {
  const auto growth = [](const Matrix& coefficients) {
    fit::SiteProcess process;
    for (const Vector& lags : coefficients) process.seasons.push_back({.coefficients = lags});
    return growth_per_stage(process);
  };
  CHECK(growth({{2}, {0.32}}) == doctest::Approx(0.8));
  CHECK(growth({{1, 1}}) == doctest::Approx(std::numbers::phi));
  CHECK(growth({{0, -0.81}}) == doctest::Approx(0.9));
  CHECK(growth({{5}, {}}) == 0);

  fit::Random random(1, 0);
  Vector series{10};
  while (series.size() < 100) series.push_back(1.03 * series.back() + 0.1 * random.normal());
  const fit::Fit fitted = fit_of(history_of({series}, 1), {.orders = {2}}, "W857");
  CHECK(growth_per_stage(fitted.autoregression()->sites[0]) == doctest::Approx(0.99));
}

TEST_CASE("a constant site, a dry season and a copied site do no harm") {
  Matrix values = KnownProcess().history(40).paths.front().values;
  for (int step = 2; step < count(values[1]); step += 4) values[1][step] = 0;
  values.push_back(values[0]);
  values.emplace_back(values[0].size(), 0.1);
  const fit::Fit fitted = fit_of(history_of(values, 4), {.orders = {2}, .outcomes = 10}, "W856");
  for (int season = 0; season < 4; ++season) {
    for (const Vector& outcome : fitted.autoregression()->residuals[season]) {
      CHECK(outcome[2] == doctest::Approx(outcome[0]));
      CHECK(outcome[3] == 0);
      CHECK((outcome[1] == 0) == (season == 2));
    }
  }
  CHECK(fitted.autoregression()->sites[1].seasons[3].coefficients[0] == 0);
  CHECK(fitted.comparison.misses.empty());
}

TEST_CASE("a miss that invented water causes is put down to it, and a negative history lowers the floor") {
  fit::Random random(3, 0);
  Vector series{1};
  while (series.size() < 400)
    series.push_back(std::exp(0.9 * std::log(series.back()) + 0.7 * random.normal()));
  const fit::Fit fitted = fit_of(history_of({series}, 1), {.orders = {1}});
  CHECK(fitted.comparison.invented_share(0) > 0.02);
  REQUIRE(!fitted.comparison.misses.empty());
  CHECK(fitted.comparison.misses.front().reason == fit::Reason::invented_water);
  CHECK(std::ranges::min(fitted.comparison.example[0]) == 0);
  series[7] = -2.5;
  CHECK(fit_of(history_of({series}, 1), {}, "W858").autoregression()->sites[0].floor == -2.5);
}

TEST_CASE("the past is the end of the history only if that leads into the first season") {
  const fit::History history = KnownProcess().history(20);
  const Vector& series = history.paths.front().values[0];
  CHECK(fit_of(history, {.orders = {2}}).autoregression()->sites[0].past == Vector{series[79], series[78]});
  const fit::SiteProcess later =
      fit_of(history, {.orders = {2}, .first_season = 2}).autoregression()->sites[0];
  CHECK(later.past == Vector{later.seasons[0].mean, later.seasons[3].mean});
}

TEST_CASE("a chain gives back its levels and transitions, also from the last season into the first") {
  const Matrix levels{{10, 30, 80}, {20, 50, 60}};
  const std::vector<Matrix> moves{{{0.7, 0.3, 0}, {0.2, 0.6, 0.2}, {0.1, 0.3, 0.6}},
                                  {{0.5, 0.25, 0.25}, {0, 0.9, 0.1}, {0.3, 0.3, 0.4}}};
  fit::Random random(9, 0);
  Vector series;
  for (int step = 0, state = 0; step < 8000; ++step) {
    state = random.weighted(moves[step % 2][state]);
    series.push_back(levels[step % 2][state]);
  }
  const fit::Fit fitted = fit_of(history_of({series}, 2), {.states = 4}, "W859");
  for (int season = 0; season < 2; ++season) {
    const fit::ChainSeason& found = fitted.chain()->seasons[season];
    REQUIRE(found.levels.size() == 3);
    for (int from = 0; from < 3; ++from) {
      CHECK(found.levels[from][0] == levels[season][from]);
      for (int to = 0; to < 3; ++to)
        CHECK(std::abs(found.transitions[from][to] - moves[season][from][to]) < 0.04);
    }
  }
  CHECK(fitted.chain()->seasons[0].transitions[0][2] == 0);
  CHECK(fitted.comparison.misses.empty());
}

TEST_CASE("two states lose some of a normal spread, and the comparison says so") {
  const fit::Fit fitted = fit_of(KnownProcess().history(50), {.states = 2});
  REQUIRE(fitted.comparison.misses.size() == 8);
  for (const fit::Miss& miss : fitted.comparison.misses) {
    CHECK(miss.figure == fit::Figure::deviation);
    CHECK(miss.reason == fit::Reason::few_states);
  }
}

TEST_CASE("the statistics of a short series are those found by hand") {
  const fit::History history =
      history_of({{1, 1, 5, 1, 1, 1, fit::gap, 1, 5, 5, 9}, {9, 9, 5, 9, 9, 9, 3, 9, 5, 5, 1}}, 1);
  const fit::SeasonalMoments moments = seasonal_moments(history);
  fit::Tally tally(moments);
  tally.add(history.paths);
  const fit::Statistics found = tally.statistics();
  CHECK(found[0].means[0] == doctest::Approx(3));
  CHECK(found[0].deviations[0] == doctest::Approx(std::sqrt(7.2)));
  CHECK(found[0].persistence[0] == doctest::Approx(18 / std::sqrt(30.0 * 62)));
  CHECK(found[1].correlations[0] == doctest::Approx(-1));
  CHECK(found[0].droughts.mean_length == 2);
  CHECK(found[0].droughts.longest == Vector{3});
}

TEST_CASE("the period shows in the means, or in the coefficients alone") {
  KnownProcess known;
  CHECK(likeliest_period(known.history(10).paths.front()) == 4);
  known.means = Matrix(2, Vector(4, 100));
  CHECK(likeliest_period(known.history(150).paths.front()) == 4);
  known.coefficients.assign(2, Matrix(4, {0.9}));
  known.noise = Matrix(2, Vector(4, 5));
  CHECK(likeliest_period(known.history(150).paths.front()) == 1);
}

}  // namespace
}  // namespace pfsddp::testing
