#include "fit/fit.hpp"

#include <algorithm>

#include "data/label.hpp"
#include "fit/catalogue.hpp"

namespace pfsddp::fit {
namespace {

// Of a site in a season: with fewer than the first there is no fit, and with fewer than the second a warning.
constexpr int fewest_values = 3;
constexpr int ample_values = 10;

void check_request(const Request& request, int period, DiagnosticLog& log) {
  if (count(request.orders) > 1 && count(request.orders) != period)
    refuse(log, diagnose(flaw::wrong_orders, {}, count(request.orders), period));
  if (request.first_season > period)
    refuse(log, diagnose(flaw::wrong_first_season, {}, request.first_season, period));
}

void check_sites(const History& history, const SeasonalMoments& moments, DiagnosticLog& log) {
  const SourceSpan file{.file = history.file};
  for (int site = 0; site < count(history.sites); ++site) {
    const std::string& name = history.sites[site];
    const auto poorest = std::ranges::min_element(moments[site], {}, &Moments::observations);
    const auto season = poorest - moments[site].begin() + 1;
    if (poorest->observations < fewest_values) {
      refuse(log, diagnose(flaw::few_values, file, name, counted(poorest->observations, "value", "values"),
                           season, history.period, fewest_values));
    }
    if (poorest->observations < ample_values && !log.has(flaw::short_history))
      log.add(diagnose(flaw::short_history, file, name, poorest->observations, season));
    if (std::ranges::max(moments[site], {}, &Moments::deviation).deviation == 0)
      log.add(diagnose(flaw::constant_site, file, name));
  }
}

}  // namespace

Fit fit_history(History history, const Request& request, DiagnosticLog& log) {
  check_request(request, history.period, log);
  Fit fit{.request = request, .moments = seasonal_moments(history)};
  check_sites(history, fit.moments, log);
  if (request.states) {
    fit.process = fit_markov_chain(history, fit.moments, request, log);
  } else {
    fit.process = fit_autoregression(history, fit.moments, request, log);
  }
  fit.comparison = compare_with_history(fit.process, history, fit.moments, request.seed);
  fit.by_cycle = replay_by_cycle(history, request.first_season - 1, request.stages.value_or(history.period));
  fit.whole = replay_whole(history, request.first_season - 1);
  fit.history = std::move(history);
  return fit;
}

}  // namespace pfsddp::fit
