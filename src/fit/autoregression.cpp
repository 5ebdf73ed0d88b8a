#include "fit/autoregression.hpp"

#include <algorithm>

#include "fit/catalogue.hpp"
#include "fit/residuals.hpp"
#include "fit/stationarity.hpp"

namespace pfsddp::fit {
namespace {

// Rows beyond the order that a given order needs: one for the mean, and two to leave a residual.
constexpr int spare_rows = 3;
// An order is chosen only with this many rows for each coefficient, and two more.
constexpr int rows_per_coefficient = 4;
// A smaller share of the variance is rounding.
constexpr double perfect_fit = 1e-14;

// One site's history, in deviations from its seasons' means.
struct SiteHistory {
  const std::string& name;
  const std::vector<Moments>& moments;
  Matrix paths{};

  [[nodiscard]] int period() const { return count(moments); }
  [[nodiscard]] const Moments& before(int season, int lag) const {
    return moments[season_before(season, lag, period())];
  }
};

SiteHistory site_history(const History& history, const SeasonalMoments& moments, int site) {
  SiteHistory own{history.sites[site], moments[site]};
  for (const Path& path : history.paths) {
    Vector& series = own.paths.emplace_back(path.values[site]);
    for (int step = 0; step < count(series); ++step)
      series[step] = own.before(step, 0).standardized(series[step]);
  }
  return own;
}

// Each value of the season with the `order` values before it, wherever none is a gap. Columns are centred.
Matrix lagged_rows(const SiteHistory& site, int season, int order) {
  Matrix rows;
  for (const Vector& series : site.paths) {
    for (int step = season; step < count(series); step += site.period()) {
      if (step < order) continue;
      Vector row(series.rend() - step - 1, series.rend() - step + order);
      if (std::ranges::none_of(row, is_gap)) rows.push_back(std::move(row));
    }
  }
  for (int lag = 0; lag <= order; ++lag) {
    double sum = 0;
    for (const Vector& row : rows) sum += row[lag];
    for (Vector& row : rows) row[lag] -= sum / count(rows);
  }
  return rows;
}

struct LeastSquares {
  Vector slopes{};
  double variance = 0;  // Of the residuals.
};

// Regresses column 0 on the columns 1..order, given the covariances of all. Of several best fits, the
// pseudo-inverse takes the smallest, so a lag that never varies gets 0.
LeastSquares regress(const Matrix& covariance, int order) {
  LeastSquares fitted{{}, covariance[0][0]};
  if (order > 0) {
    const auto lags_of = [&](int row) {
      return Vector(covariance[row].begin() + 1, covariance[row].begin() + 1 + order);
    };
    Matrix among_lags;
    for (int lag = 1; lag <= order; ++lag) among_lags.push_back(lags_of(lag));
    fitted.slopes = product(spectrum_of(among_lags).power(-1), lags_of(0));
    for (int lag = 1; lag <= order; ++lag) fitted.variance -= fitted.slopes[lag - 1] * covariance[0][lag];
  }
  fitted.variance = std::max(fitted.variance, perfect_fit);
  return fitted;
}

// Schwarz's criterion, with its correction for few rows. Each order meets the best lower one on the rows that
// both can use, so that gaps favour neither.
int chosen_order(const SiteHistory& site, int season, int most) {
  int best = 0;
  for (int order = 1; order <= most; ++order) {
    const Matrix rows = lagged_rows(site, season, order);
    if (count(rows) < rows_per_coefficient * order + 2) break;
    const Matrix covariance = mean_products(rows);
    const double n = count(rows);
    const auto criterion = [&](int lags) {
      return n * std::log(regress(covariance, lags).variance) + (lags + 1) * std::log(n) * n / (n - lags - 2);
    };
    if (criterion(order) < criterion(best)) best = order;
  }
  return best;
}

// In the site's own units.
Vector coefficients_of(const SiteHistory& site, int season, const Request& request, DiagnosticLog& log) {
  if (site.moments[season].deviation == 0) return {};
  int order = 0;
  if (request.orders.empty()) {
    order = chosen_order(site, season, request.max_order.value_or(default_max_order));
  } else {
    order = request.orders[season % count(request.orders)];
    // Paths of a single cycle have nothing before their first stage.
    const auto is_one_cycle = [&](const Vector& series) { return count(series) <= site.period(); };
    if (std::ranges::all_of(site.paths, is_one_cycle)) order = std::min(order, season);
  }
  const Matrix rows = lagged_rows(site, season, order);
  if (count(rows) < order + spare_rows)
    refuse(log, diagnose(flaw::few_runs, {}, site.name, count(rows), season + 1, order, order + spare_rows));
  Vector coefficients = regress(mean_products(rows), order).slopes;
  for (int lag = 1; lag <= order; ++lag) {
    const double earlier = site.before(season, lag).deviation;
    coefficients[lag - 1] *= earlier > 0 ? site.moments[season].deviation / earlier : 0;
  }
  return coefficients;
}

SiteProcess process_of(const SiteHistory& site, const Request& request, DiagnosticLog& log) {
  SiteProcess process;
  for (int season = 0; season < site.period(); ++season)
    process.seasons.push_back(
        {as_written(site.moments[season].mean), coefficients_of(site, season, request, log)});
  if (const double growth = growth_per_stage(process); growth > highest_growth) {
    damp(process, damped_growth / growth);
    log.add(diagnose(flaw::explosive, {}, site.name, growth, damped_growth));
  }
  for (Regression& regression : process.seasons) {
    for (double& coefficient : regression.coefficients) coefficient = as_written(coefficient);
  }
  return process;
}

// One for each cycle of each path, in deviations of the season. A gap where the value or a lag is one.
Vector residuals_in(const SiteHistory& site, int season, const Vector& coefficients) {
  Vector residuals;
  for (const Vector& series : site.paths) {
    for (int step = season; step < count(series); step += site.period()) {
      double residual = step < count(coefficients) ? gap : series[step];
      for (int lag = 1; lag <= std::min(count(coefficients), step); ++lag) {
        residual -= coefficients[lag - 1] * series[step - lag] * site.before(season, lag).scale() /
                    site.moments[season].scale();
      }
      residuals.push_back(residual);
    }
  }
  return residuals;
}

// Returns the season's outcomes with a deviation of 1 for each site, and notes the true one in the process.
Matrix draw_outcomes(const std::vector<SiteHistory>& sites, int season, const Request& request,
                     Autoregression& model) {
  Matrix by_site;
  for (int site = 0; site < count(sites); ++site) {
    Regression& regression = model.sites[site].seasons[season];
    Vector& residuals = by_site.emplace_back(residuals_in(sites[site], season, regression.coefficients));
    const Moments moments = moments_of(residuals);
    const bool has_noise = moments.deviation * moments.deviation > perfect_fit;
    regression.noise = has_noise ? moments.deviation * sites[site].moments[season].deviation : 0;
    for (double& residual : residuals) residual = has_noise ? moments.standardized(residual) : 0 * residual;
  }
  Random random(request.seed, season + 1);
  Matrix outcomes = joint_outcomes(by_site, request.outcomes.value_or(default_outcomes), random);
  for (int site = 0; site < count(sites); ++site) {
    if (std::ranges::all_of(outcomes, [&](const Vector& row) { return row[site] == 0; }))
      model.sites[site].seasons[season].noise = 0;
  }
  return outcomes;
}

void set_floor(const History& history, int site, SiteProcess& process, DiagnosticLog& log) {
  for (const Path& path : history.paths) {
    for (const double value : path.values[site]) process.floor = std::fmin(process.floor, value);
  }
  if (process.floor < 0) {
    log.add_in_data(
        diagnose(flaw::negative_history, {.file = history.file}, history.sites[site], process.floor));
  }
}

void set_past(const History& history, int first_season, Autoregression& model) {
  int lags = 1;
  for (const SiteProcess& process : model.sites) lags = std::max(lags, process.order());
  for (int site = 0; site < count(model.sites); ++site) {
    SiteProcess& process = model.sites[site];
    const Vector& series = history.paths.front().values[site];
    for (int lag = 1; lag <= lags; ++lag) {
      const double last = model.continues_history && lag <= count(series) ? series[count(series) - lag] : gap;
      const double mean = process.seasons[season_before(first_season, lag, history.period)].mean;
      process.past.push_back(is_gap(last) ? mean : last);
    }
  }
}

}  // namespace

int SiteProcess::order() const {
  int highest = 0;
  for (const Regression& regression : seasons) highest = std::max(highest, count(regression.coefficients));
  return highest;
}

Autoregression fit_autoregression(const History& history, const SeasonalMoments& moments,
                                  const Request& request, DiagnosticLog& log) {
  const int first_season = request.first_season - 1;
  const bool is_record = count(history.paths) == 1;
  Autoregression model{
      .continues_history = is_record && history.paths.front().steps() % history.period == first_season,
      .draws_first_stage = !is_record};
  std::vector<SiteHistory> sites;
  for (int site = 0; site < count(history.sites); ++site) {
    sites.push_back(site_history(history, moments, site));
    SiteProcess& process = model.sites.emplace_back(process_of(sites.back(), request, log));
    set_floor(history, site, process, log);
  }
  set_past(history, first_season, model);
  for (int season = 0; season < history.period; ++season)
    model.residuals.push_back(draw_outcomes(sites, season, request, model));
  for (int site = 0; site < count(sites); ++site) {
    match_deviations(model.sites[site], moments[site]);
    for (int season = 0; season < history.period; ++season) {
      for (Vector& outcome : model.residuals[season])
        outcome[site] = as_written(outcome[site] * model.sites[site].seasons[season].noise);
    }
  }
  return model;
}

}  // namespace pfsddp::fit
