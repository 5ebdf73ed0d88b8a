// The page that sets a fit's synthetic series beside the real ones. It has no script.
#include <fmt/format.h>

#include <algorithm>

#include "report/fit/chart.hpp"
#include "report/fit/summary.hpp"
#include "report/svg.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

constexpr std::string_view page_style = R"(
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5a6472; --rule: #d9dee5; --paper: #fff;
  --real: #1f5fa8; --synthetic: #c8560c; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --soft: #a3adba; --rule: #39424e; --paper: #161b22;
  --real: #79b4f7; --synthetic: #f5a15c; } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 1100px;
  margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h2 { border-top: 1px solid var(--rule); padding-top: 1em; margin-top: 1.5em; }
.table { overflow-x: auto; margin: 1em 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 2px 10px; text-align: right; border-bottom: 1px solid var(--rule); }
th:first-child, td:first-child { text-align: left; }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)); gap: 1em; }
figure { margin: 0; } figure.wide { grid-column: 1 / -1; } figcaption { font-weight: 600; }
svg text { font-size: 11px; fill: var(--soft); } .end { text-anchor: end; } .middle { text-anchor: middle; }
path { fill: none; stroke-linecap: round; stroke-linejoin: round; } .grid { stroke: var(--rule); }
.real { stroke: var(--real); color: var(--real); stroke-width: 2; }
.synthetic { stroke: var(--synthetic); color: var(--synthetic); stroke-width: 2; stroke-dasharray: 4 4; }
.wide .real, .wide .synthetic { stroke-width: 1.3; stroke-dasharray: none; } .real.dot { stroke-width: 10; }
.synthetic.dot { stroke-width: 6; }
)";

constexpr std::string_view page_legend =
    "<p><b class=\"real\">The history is blue and solid</b>, and <b class=\"synthetic\">the synthetic series "
    "are "
    "orange</b>.</p>\n";

constexpr int steps_shown = 360;
constexpr int pairs_shown = 100;

std::string paragraph_html(const std::string& text) {
  return "<p>" + xml_text(text) + "</p>\n";
}

std::string table_html(const TextRows& rows) {
  std::string html = "<div class=\"table\"><table>\n";
  for (const std::vector<std::string>& row : rows) {
    html += "<tr>";
    for (const std::string& cell : row)
      html += fmt::format("<{0}>{1}</{0}>", &row == rows.data() ? "th" : "td", xml_text(cell));
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

std::string two_decimals(double value) {
  return fit::is_gap(value) ? "-" : fmt::format("{:.2f}", std::round(100 * value) / 100 + 0.0);
}

std::string verdict_html(const fit::Fit& fitted) {
  const bool is_chain = fitted.chain() != nullptr;
  std::string html = "<h2>Means and deviations</h2>\n" + paragraph_html(match_sentence(fitted));
  const std::vector<std::string> misses = miss_sentences(fitted);
  for (const std::string& miss : misses)
    html += (&miss == misses.data() ? "<ul>\n<li>" : "<li>") + xml_text(miss) + "</li>\n";
  if (!misses.empty()) html += "</ul>\n";
  html += table_html(site_rows(fitted));
  return html +
         paragraph_html(
             std::string("Mean and deviation are the largest differences from the history in any season.") +
             (is_chain
                  ? ""
                  : " In the share of stages under \"invents water\", the process falls below its floor. The "
                    "synthetic series include the water that lifts it there, as a model does."));
}

std::string correlations_html(const fit::Fit& fitted) {
  const fit::Comparison& comparison = fitted.comparison;
  std::vector<std::pair<int, int>> pairs;
  for (int site = 0; site < count(comparison.real); ++site) {
    for (int other = site + 1; other < count(comparison.real); ++other) pairs.emplace_back(site, other);
  }
  if (pairs.empty()) return "";
  const auto difference = [&](const std::pair<int, int>& pair) {
    return comparison.synthetic[pair.second].correlations[pair.first] -
           comparison.real[pair.second].correlations[pair.first];
  };
  std::string words = "These are of values in the same stage, each in deviations from its season's mean.";
  if (fitted.autoregression() != nullptr)
    words += " Sites share their residuals and not their lags, so the process often has weaker correlations.";
  if (count(pairs) > pairs_shown) {
    words += fmt::format(" Of {} pairs, the {} that differ most are shown.", pairs.size(), pairs_shown);
    std::ranges::stable_sort(pairs, std::greater(),
                             [&](const auto& pair) { return std::fmax(std::abs(difference(pair)), 0); });
    pairs.resize(pairs_shown);
  }
  TextRows rows{{"sites", "history", "synthetic", "difference"}};
  for (const auto& [a, b] : pairs) {
    rows.push_back({fitted.history.sites[a] + " and " + fitted.history.sites[b],
                    two_decimals(comparison.real[b].correlations[a]),
                    two_decimals(comparison.synthetic[b].correlations[a]), two_decimals(difference({a, b}))});
  }
  return "<h2>Correlations between sites</h2>\n" + paragraph_html(words) + table_html(rows);
}

std::string droughts_html(const fit::Fit& fitted) {
  TextRows rows{{"site", "mean length: history", "synthetic", "longest: history", "synthetic, median",
                 "5% to 95%", "records with one as long"}};
  for (int site = 0; site < count(fitted.history.sites); ++site) {
    const fit::Droughts& real = fitted.comparison.real[site].droughts;
    const fit::Droughts& synthetic = fitted.comparison.synthetic[site].droughts;
    const fit::Vector& longest = synthetic.longest;
    const auto quantile = [&](double share) {
      return figure(longest[static_cast<int>(share * count(longest))]);
    };
    const auto as_long = longest.end() - std::ranges::lower_bound(longest, real.longest.front());
    rows.push_back({fitted.history.sites[site], two_decimals(real.mean_length),
                    two_decimals(synthetic.mean_length), figure(real.longest.front()), quantile(0.5),
                    quantile(0.05) + " to " + quantile(0.95),
                    percent(static_cast<double>(as_long) / count(longest))});
  }
  return "<h2>Drought lengths</h2>\n" +
         paragraph_html(
             "A drought is a run of stages below the history's mean for their seasons, and a gap ends it. If "
             "few synthetic records have one as long as the history's longest, the process forgets too "
             "fast.") +
         table_html(rows);
}

// By length from 1, the percentage of droughts that last at least so long.
fit::Vector lasting(const fit::Droughts& droughts, int lengths) {
  fit::Vector percentages(lengths);
  double longer = 0;
  for (int length = count(droughts.shares); length > 0; --length) {
    longer += droughts.shares[length - 1];
    if (length <= lengths) percentages[length - 1] = 100 * longer;
  }
  return percentages;
}

TextRows season_rows(const fit::Fit& fitted, int site) {
  const fit::Comparison& comparison = fitted.comparison;
  const fit::SiteStatistics& real = comparison.real[site];
  const fit::SiteStatistics& synthetic = comparison.synthetic[site];
  const fit::Autoregression* model = fitted.autoregression();
  TextRows rows{{"season", "values", "mean", "synthetic", "difference", "deviation", "synthetic",
                 "difference", "lag-1 correlation", "synthetic", model != nullptr ? "order" : "states"}};
  if (model != nullptr) rows.front().insert(rows.front().end(), {"invents water", "mean invented"});
  for (int season = 0; season < fitted.history.period; ++season) {
    rows.push_back({std::to_string(season + 1), std::to_string(fitted.moments[site][season].observations),
                    figure(real.means[season]), figure(synthetic.means[season]),
                    signed_percent(comparison.error(fit::Figure::mean, site, season)),
                    figure(real.deviations[season]), figure(synthetic.deviations[season]),
                    signed_percent(comparison.error(fit::Figure::deviation, site, season)),
                    two_decimals(real.persistence[season]), two_decimals(synthetic.persistence[season]),
                    std::to_string(model != nullptr ? model->sites[site].seasons[season].coefficients.size()
                                                    : fitted.chain()->seasons[season].shares.size())});
    if (model == nullptr) continue;
    rows.back().push_back(percent(comparison.invented_shares[site][season]));
    rows.back().push_back(brief(comparison.invented_means[site][season]));
  }
  return rows;
}

std::string site_html(const fit::Fit& fitted, int site) {
  const fit::SiteStatistics& real = fitted.comparison.real[site];
  const fit::SiteStatistics& synthetic = fitted.comparison.synthetic[site];
  const fit::Vector& series = fitted.history.paths.front().values[site];
  const fit::Vector& example = fitted.comparison.example[site];
  const auto last =
      std::ranges::find_if_not(series.rbegin(), series.rend(), fit::is_gap).base() - series.begin();
  const auto first = std::max<std::ptrdiff_t>(0, last - steps_shown);
  const int lengths = std::clamp(count(real.droughts.shares) + 2, 6, steps_shown);
  const PairChart charts[] = {
      {fmt::format("The last {} of {}, and a synthetic series",
                   counted(static_cast<double>(last - first), "stage"),
                   count(fitted.history.paths) > 1 ? "the first path" : "the history"),
       "stage", fit::Vector(series.begin() + first, series.begin() + last),
       fit::Vector(example.begin() + first, example.begin() + last), true},
      {"Mean", "season", real.means, synthetic.means},
      {"Standard deviation", "season", real.deviations, synthetic.deviations},
      {"Correlation with the stage before", "season", real.persistence, synthetic.persistence},
      {"Autocorrelation, over all seasons", "lag", real.autocorrelation, synthetic.autocorrelation},
      {"Droughts at least so long, in %", "stages", lasting(real.droughts, lengths),
       lasting(synthetic.droughts, lengths)}};
  std::string html = fmt::format("<h2>{}</h2>\n{}<div class=\"charts\">\n",
                                 xml_text(fitted.history.sites[site]), page_legend);
  for (const PairChart& chart : charts) html += chart_html(chart);
  return html + "</div>\n<details><summary>The figures by season</summary>\n" +
         table_html(season_rows(fitted, site)) + "</details>\n";
}

}  // namespace

std::string fit_page(const fit::Fit& fitted, const std::string& name) {
  const std::string title = xml_text(
      fmt::format("{}, fitted to {}", name, std::filesystem::path(fitted.history.file).filename().string()));
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
      title, page_style);
  html += paragraph_html("History: " + history_sentence(fitted)) +
          paragraph_html("Process: " + process_sentence(fitted));
  html += paragraph_html(fmt::format(
      "Synthetic series: {}, each with the length and the gaps of the history, drawn with seed {} from the "
      "process that {}.sddp states.",
      counted(fitted.comparison.records, "record"), fitted.request.seed, name));
  html += verdict_html(fitted) + correlations_html(fitted) + droughts_html(fitted);
  for (int site = 0; site < count(fitted.history.sites); ++site) html += site_html(fitted, site);
  return html + "</body>\n</html>\n";
}

}  // namespace pfsddp::report
