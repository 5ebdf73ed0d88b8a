#include "tests/fit/support.hpp"

#include <fmt/core.h>

#include "fit/catalogue.hpp"
#include "fit/random.hpp"
#include "fit/read/read_history.hpp"

namespace pfsddp::testing {
namespace {

Attempt attempt_of(const std::function<void(Attempt&, DiagnosticLog&)>& work) {
  Attempt attempt;
  DiagnosticLog log;
  try {
    work(attempt, log);
  } catch (const fit::Refusal&) {
    attempt = {};
  }
  for (const Diagnostic& diagnostic : log.folded()) {
    if (!attempt.codes.ends_with(diagnostic.code))
      attempt.codes += (attempt.codes.empty() ? "" : " ") + diagnostic.code;
    attempt.messages += render(diagnostic, false);
  }
  return attempt;
}

}  // namespace

fit::History KnownProcess::history(int years) const {
  fit::Random random(2024, 0);
  fit::Matrix values(2);
  for (int step = 0; step < 4 * years; ++step) {
    const double first = random.normal();
    const fit::Vector shocks{
        first, correlation * first + std::sqrt(1 - correlation * correlation) * random.normal()};
    for (int site = 0; site < 2; ++site) {
      const fit::Vector& lags = coefficients[site][step % 4];
      double value = means[site][step % 4] + noise[site][step % 4] * shocks[site];
      for (int lag = 1; lag <= std::min(count(lags), step); ++lag)
        value += lags[lag - 1] * (values[site][step - lag] - means[site][(step - lag) % 4]);
      values[site].push_back(value);
    }
  }
  return history_of(values, 4);
}

fit::History history_of(fit::Matrix values, int period) {
  fit::History history{
      .file = "h.csv", .period = period, .observations = count(values) * count(values.front())};
  for (int site = 0; site < count(values); ++site)
    history.sites.emplace_back(1, static_cast<char>('a' + site));
  history.paths.push_back({.values = std::move(values)});
  return history;
}

std::string quarterly_csv(const fit::History& history) {
  std::string header = "year,quarter";
  for (const std::string& site : history.sites) header += ',' + site;
  return csv_of(header, history.paths.front().steps(), [&](int step) {
    std::string row = fmt::format("{},{}", 1901 + step / 4, step % 4 + 1);
    for (const double value : history.paths.front().at(step))
      row += fit::is_gap(value) ? ",NA" : fmt::format(",{}", value);
    return row;
  });
}

std::string csv_of(const std::string& header, int rows, const std::function<std::string(int)>& row) {
  std::string text = header + '\n';
  for (int k = 0; k < rows; ++k) text += row(k) + '\n';
  return text;
}

Attempt try_reading(const std::string& csv, const fit::Request& request) {
  return attempt_of([&](Attempt& attempt, DiagnosticLog& log) {
    Sources sources;
    attempt.history = read_history(sources, sources.add("h.csv", csv), false, request, log);
  });
}

Attempt try_fitting(const fit::History& history, const fit::Request& request) {
  return attempt_of(
      [&](Attempt& attempt, DiagnosticLog& log) { attempt.fitted = fit_history(history, request, log); });
}

}  // namespace pfsddp::testing
