// The statements that state a fitted process. A site's name stands only in the tables, never in this text.
#include <fmt/format.h>

#include <filesystem>

#include "base/text.hpp"
#include "report/fit/files.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr std::string_view opening_text = R"(# {process}, which `pfsddp fit` made from {file}.
# Include this file after `stages`, and use {use}.
# {n}.html compares the process with the history.

param {n}_first_season = {first};  # The season of stage 1.
param {n}_season = ({n}_first_season + t - 2) mod {period} + 1;

table {n}_sites[site] from "{n}_sites.csv" decimal ".";
set {n}_Site = keys({n}_sites);

# A value that is known takes the place of the process, and `inf` says that none is. A scenario file gives
# these for any stage, and --set '{n}_first[SITE]=VALUE' for the first.
param {n}_first[{n}_Site] = inf;
random {n}_observed[_site in {n}_Site] in {{inf}} first {n}_first[_site];
)";

constexpr std::string_view autoregression_text = R"(
table {n}_seasons[site in {n}_Site, season] from "{n}_seasons.csv" decimal ".";
table {n}_coefficients[site in {n}_Site, season, lag] from "{n}_coefficients.csv" decimal "." default 0;
param {n}_mean[_site in {n}_Site, _lag in 0..{lags}] =
    {n}_seasons[_site, ({n}_season - _lag - 1) mod {period} + 1].mean;

# The values before stage 1. The table's are for a start in season {first}, and any other starts from the means.
table {n}_before[site in {n}_Site, lag] from "{n}_before.csv" decimal ".";
param {n}_past[_site in {n}_Site, _lag in 1..{lags}] =
    if {n}_first_season == {first} then {n}_before[_site, _lag].value
    else {n}_seasons[_site, ({n}_first_season - _lag - 1) mod {period} + 1].mean;

# One draw picks a row of residuals for all sites, so they stay correlated. Outcome 0 has no residuals.
table {n}_residuals[{season}, {outcome}] from "{n}_residuals.csv" decimal ".";
random {n}_outcome in
    {{_row in keys({n}_residuals, {outcome}) if ({n}_season, _row) in keys({n}_residuals)}}{first_outcome};
param {n}_noise[_site in {n}_Site] =
    if {n}_outcome == 0 then 0 else {n}_residuals[{n}_season, {n}_outcome][_site];

state {n}_process[_site in {n}_Site] initial [{initial}];
constraint {n}_autoregression[_site in {n}_Site]:
    {n}_process[_site] ==
        if {n}_observed[_site] < inf then {n}_observed[_site]
        else {n}_mean[_site, 0] + {n}_noise[_site]
            + sum({n}_coefficients[_site, {n}_season, _lag].coefficient
                  * (prev({n}_process[_site], _lag) - {n}_mean[_site, _lag])
                  for _lag in 1..{n}_seasons[_site, {n}_season].order);

# The process is linear, so it can fall below its floor. Water is then invented to lift it there: as little as
# possible, before any other aim, and at no price. Give your own hard constraints a later priority, or none.
var {n}_invented[_site in {n}_Site] in [0, if {n}_observed[_site] < inf then 0 else inf];
constraint {n}_floor[_site in {n}_Site] when {n}_observed[_site] == inf:
    {n}_process[_site] + {n}_invented[_site] >= {n}_sites[_site].floor;
hard {n}_invented_water[_site in {n}_Site] priority 1: {n}_invented[_site] <= 0;

)";

constexpr std::string_view chain_text = R"(
table {n}_states[season, state] from "{n}_states.csv" decimal ".";
table {n}_levels[site in {n}_Site, season, state] from "{n}_levels.csv" decimal ".";
# From a state of the season before, to one of this season.
table {n}_transitions[season, from, to] from "{n}_transitions.csv" decimal "." default 0;

# Stage 1 is in this state. With 0, it is drawn by the states' shares of the history.
param {n}_first_state = 0;
random {n}_has_past in {{1}} first 0;
random {n}_state in {{_state in keys({n}_states, state) if ({n}_season, _state) in keys({n}_states)}}
    probability
        if {n}_has_past == 1 then {n}_transitions[{n}_season, prev({n}_state), {n}_state].probability
        else if {n}_first_state == 0 then {n}_states[{n}_season, {n}_state].share
        else ({n}_state == {n}_first_state);

)";

constexpr std::string_view chain_value =
    "\n    if {n}_observed[_site] < inf then {n}_observed[_site]\n"
    "    else {n}_levels[_site, {n}_season, {n}_state].value";

std::string autoregression_statements(const fit::Fit& fitted, const std::string& name) {
  const fit::Autoregression& model = *fitted.autoregression();
  const int lags = count(model.sites.front().past);
  std::string initial;
  for (int lag = 1; lag <= lags; ++lag)
    initial += fmt::format("{}{}_past[_site, {}]", lag % 3 == 1 ? (lag > 1 ? ",\n    " : "\n    ") : ", ",
                           name, lag);
  const auto [season, outcome] = residual_key(fitted.history);
  return fmt::format(autoregression_text, fmt::arg("n", name), fmt::arg("period", fitted.history.period),
                     fmt::arg("first", fitted.request.first_season), fmt::arg("lags", lags),
                     fmt::arg("season", season), fmt::arg("outcome", outcome), fmt::arg("initial", initial),
                     fmt::arg("first_outcome", model.draws_first_stage ? "" : " first 0"));
}

}  // namespace

std::string fit_model_text(const fit::Fit& fitted, const std::string& name) {
  const fit::History& history = fitted.history;
  const bool is_chain = fitted.chain() != nullptr;
  const std::string process =
      fmt::format("A {} with {}", is_chain ? "Markov chain" : "periodic autoregression",
                  counted(history.period, "season"));
  std::string text = fmt::format(
      opening_text, fmt::arg("n", name), fmt::arg("process", process),
      fmt::arg("file", printable(std::filesystem::path(history.file).filename().string())),
      fmt::arg("use", is_by_site(history) ? fmt::format("{0}[s] for s in {0}_Site", name) : '`' + name + '`'),
      fmt::arg("first", fitted.request.first_season), fmt::arg("period", history.period));
  text += is_chain ? fmt::format(chain_text, fmt::arg("n", name)) : autoregression_statements(fitted, name);
  const std::string_view kind = is_chain ? "param" : "expr";
  const std::string value = is_chain ? fmt::format(chain_value, fmt::arg("n", name))
                                     : fmt::format("{0}_process[_site] + {0}_invented[_site]", name);
  if (!is_by_site(history))
    return text + fmt::format("{0} {1} = sum({2} for _site in {1}_Site);\n", kind, name, value);
  return text + fmt::format("{0} {1}[_site in {1}_Site] ={2}{3};\n", kind, name, is_chain ? "" : " ", value);
}

}  // namespace pfsddp::report
