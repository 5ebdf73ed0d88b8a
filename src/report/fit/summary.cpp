#include "report/fit/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/json_string.hpp"
#include "base/text.hpp"
#include "report/csv/cells.hpp"
#include "report/wording.hpp"

namespace pfsddp::report {
namespace {

struct ReasonWords {
  std::string_view keyword;
  std::string_view sentence;
};

ReasonWords words_for(fit::Reason reason) {
  switch (reason) {
    case fit::Reason::invented_water:
      return {"invented_water",
              "The process falls below its floor there, and the water that is invented raises the mean and "
              "narrows "
              "the spread."};
    case fit::Reason::no_noise:
      return {"no_noise", "That season has no noise: it has one outcome, or its lags fit it exactly."};
    case fit::Reason::memory:
      return {"memory",
              "The lags carry in a spread that the noise cannot bring to the history's, as happens with a "
              "trend, a "
              "jump, or many gaps."};
    case fit::Reason::few_states:
      return {"few_states",
              "A state stands for the mean of its values, so the spread within it is lost. More "
              "states keep more."};
    case fit::Reason::drift:
      return {"drift",
              "The chain visits its states in other shares than the history did, as happens with a short "
              "history, a trend, or many gaps."};
    case fit::Reason::near_zero:
      return {"near_zero",
              "The mean is small beside the deviation, so a slight difference is a large share of it."};
    default:
      return {"sampling",
              "The process itself is close to the history there, and the synthetic sample is off by "
              "chance."};
  }
}

std::string_view figure_word(fit::Figure figure) {
  return figure == fit::Figure::mean ? "mean" : "deviation";
}

// `3` or `1 to 4`, of what `size` gives for each item.
template <class Items, class Size>
std::string size_range(const Items& items, const Size& size) {
  const auto [least, most] = std::ranges::minmax_element(items, {}, size);
  return size(*least) == size(*most) ? std::to_string(size(*most))
                                     : fmt::format("{} to {}", size(*least), size(*most));
}

std::string replay_words(const fit::Replay& replay) {
  std::string words =
      fmt::format("{} of {}", counted(count(replay.scenarios), "scenario"), counted(replay.stages, "stage"));
  if (replay.left_out > 0) words += fmt::format("; {} incomplete left out", replay.left_out);
  if (replay.gaps > 0) words += fmt::format("; the process fills {}", counted(replay.gaps, "gap"));
  return words;
}

std::string start_words(const fit::Fit& fitted) {
  const fit::Autoregression* model = fitted.autoregression();
  return fmt::format("Stage 1 is season {}{}.", fitted.request.first_season,
                     model == nullptr           ? ", and its state is drawn"
                     : model->continues_history ? ", and follows the end of the history"
                                                : ", and follows the seasons' means");
}

std::string json_number(double value) {
  return std::isfinite(value) ? csv_number(value) : "null";
}

template <class Items, class Text>
std::string json_list(const Items& items, const Text& text) {
  std::string list;
  for (const auto& item : items) list += (list.empty() ? "" : ",") + text(item);
  return '[' + list + ']';
}

std::string json_numbers(const fit::Vector& values) {
  return json_list(values, json_number);
}

std::string statistics_json(const fit::SiteStatistics& site) {
  return fmt::format(
      R"({{"means":{},"deviations":{},"persistence":{},"autocorrelation":{},"correlations":{},)"
      R"("mean_drought":{},"longest_drought":{}}})",
      json_numbers(site.means), json_numbers(site.deviations), json_numbers(site.persistence),
      json_numbers(site.autocorrelation), json_numbers(site.correlations),
      json_number(site.droughts.mean_length),
      json_number(site.droughts.longest[site.droughts.longest.size() / 2]));
}

std::string site_json(const fit::Fit& fitted, int site) {
  const fit::Comparison& comparison = fitted.comparison;
  const fit::Autoregression* model = fitted.autoregression();
  const auto lags = [](const fit::Regression& season) { return json_numbers(season.coefficients); };
  const auto noise = [](const fit::Regression& season) { return json_number(season.noise); };
  return fmt::format(
      R"({{"name":{},"coefficients":{},"noise":{},"invented_share":{},"history":{},"synthetic":{}}})",
      json_string(fitted.history.sites[site]),
      model != nullptr ? json_list(model->sites[site].seasons, lags) : "null",
      model != nullptr ? json_list(model->sites[site].seasons, noise) : "null",
      model != nullptr ? json_number(comparison.invented_share(site)) : "null",
      statistics_json(comparison.real[site]), statistics_json(comparison.synthetic[site]));
}

std::string chain_json(const fit::MarkovChain& chain) {
  return json_list(chain.seasons, [](const fit::ChainSeason& season) {
    return fmt::format(R"({{"levels":{},"shares":{},"transitions":{}}})",
                       json_list(season.levels, json_numbers), json_numbers(season.shares),
                       json_list(season.transitions, json_numbers));
  });
}

}  // namespace

std::string signed_percent(double fraction) {
  if (fit::is_gap(fraction)) return "-";
  return std::abs(fraction) < 5e-4 ? "0.0%" : fmt::format("{:+.1f}%", 100 * fraction);
}

std::string history_sentence(const fit::Fit& fitted) {
  const fit::History& history = fitted.history;
  return fmt::format("{} of {}{}, with {}. The period is {}{}.", counted(history.observations, "value"),
                     counted(count(history.sites), "site"),
                     count(history.paths) > 1 ? " on " + counted(count(history.paths), "path") : "",
                     history.gaps == 0 ? "no gap" : counted(history.gaps, "gap"), history.period,
                     history.time_columns.empty()
                         ? ""
                         : ", and the time is from " + printable(joined(history.time_columns)));
}

std::string process_sentence(const fit::Fit& fitted) {
  if (const fit::MarkovChain* chain = fitted.chain()) {
    return fmt::format(
        "A Markov chain, whose states number {} a stage.",
        size_range(chain->seasons, [](const fit::ChainSeason& season) { return count(season.shares); }));
  }
  return fmt::format("A periodic autoregression, whose outcomes number {} a stage.",
                     size_range(fitted.autoregression()->residuals, count<fit::Matrix>));
}

std::string match_sentence(const fit::Fit& fitted) {
  const int misses = count(fitted.comparison.misses);
  if (misses == 0)
    return fmt::format("All means and deviations are within {} of the history's.", percent(fit::tolerance));
  return fmt::format("{} of {} means and deviations {} more than {} from the history's.", misses,
                     2 * count(fitted.history.sites) * fitted.history.period, misses == 1 ? "is" : "are",
                     percent(fit::tolerance));
}

std::vector<std::string> miss_sentences(const fit::Fit& fitted) {
  std::map<std::tuple<int, fit::Figure, fit::Reason>, std::vector<int>> groups;
  for (const fit::Miss& miss : fitted.comparison.misses)
    groups[{miss.site, miss.figure, miss.reason}].push_back(miss.season + 1);
  std::vector<std::string> sentences;
  for (const auto& [key, seasons] : groups) {
    const auto [site, figure, reason] = key;
    double largest = fit::gap;
    for (const int season : seasons) {
      const double error = fitted.comparison.error(figure, site, season - 1);
      if (fit::is_gap(largest) || std::abs(error) > std::abs(largest)) largest = error;
    }
    const bool is_one = count(seasons) == 1;
    sentences.push_back(fmt::format(
        "The {} of {} is off in season{} {}{}. {}", figure_word(figure),
        printable(fitted.history.sites[site]), is_one ? "" : "s", ranges(seasons, 12),
        fit::is_gap(largest) ? "" : fmt::format(", by {}{}", is_one ? "" : "up to ", signed_percent(largest)),
        words_for(reason).sentence));
  }
  return sentences;
}

TextRows site_rows(const fit::Fit& fitted) {
  const fit::Autoregression* model = fitted.autoregression();
  TextRows rows{{"site", "mean", "deviation"}};
  if (model != nullptr) rows.front().insert(rows.front().end(), {"order", "invents water"});
  for (int site = 0; site < count(fitted.history.sites); ++site) {
    rows.push_back({printable(fitted.history.sites[site]),
                    signed_percent(fitted.comparison.largest_error(fit::Figure::mean, site)),
                    signed_percent(fitted.comparison.largest_error(fit::Figure::deviation, site))});
    if (model == nullptr) continue;
    rows.back().push_back(size_range(model->sites[site].seasons, [](const fit::Regression& season) {
      return count(season.coefficients);
    }));
    rows.back().push_back(percent(fitted.comparison.invented_share(site)));
  }
  return rows;
}

std::string fit_summary(const fit::Fit& fitted, const std::string& name, const std::filesystem::path& folder,
                        bool color) {
  constexpr int most_sentences = 4;
  std::string text = section("History", history_sentence(fitted) + '\n', color);
  text += section("Process", process_sentence(fitted) + "\n  " + start_words(fitted) + "\n\n", color);
  text += section("Synthetic series", match_sentence(fitted) + '\n', color) + aligned(site_rows(fitted), 1);
  text += "  Mean and deviation are the largest differences in any season.\n";
  if (fitted.autoregression() != nullptr) text += "  Water is invented in that share of the stages.\n";
  const std::vector<std::string> misses = miss_sentences(fitted);
  for (int k = 0; k < std::min(count(misses), most_sentences); ++k) text += wrapped("  ", misses[k], 4);
  if (count(misses) > most_sentences) text += "  The page explains the others.\n";
  const TextRows files{{name + ".sddp", fmt::format("include it after `stages`, and use {}{}", name,
                                                    is_by_site(fitted.history) ? "[SITE]" : "")},
                       {name + "_history.csv", replay_words(fitted.by_cycle)},
                       {name + "_record.csv", replay_words(fitted.whole)},
                       {name + ".html", "the synthetic series beside the real ones"}};
  return text + '\n' + section("Files", fmt::format("in {}\n", printable(folder.string())), color) +
         aligned(files, 2);
}

std::string fit_json(const fit::Fit& fitted, const std::string& name, const std::vector<std::string>& files) {
  const fit::History& history = fitted.history;
  std::vector<std::string> sites;
  sites.reserve(history.sites.size());
  for (int site = 0; site < count(history.sites); ++site) sites.push_back(site_json(fitted, site));
  const auto miss_json = [&](const fit::Miss& miss) {
    return fmt::format(R"({{"site":{},"season":{},"figure":"{}","error":{},"reason":"{}"}})",
                       json_string(history.sites[miss.site]), miss.season + 1, figure_word(miss.figure),
                       json_number(fitted.comparison.error(miss.figure, miss.site, miss.season)),
                       words_for(miss.reason).keyword);
  };
  const auto outcomes = [](const fit::Matrix& season) { return std::to_string(season.size()); };
  const fit::MarkovChain* chain = fitted.chain();
  return fmt::format(
      R"({{"name":{},"process":"{}","period":{},"first_season":{},"observations":{},"gaps":{},"paths":{},)"
      R"("files":{},"outcomes":{},"chain":{},"sites":[{}],"misses":{}}})",
      json_string(name), chain != nullptr ? "markov" : "autoregression", history.period,
      fitted.request.first_season, history.observations, history.gaps, history.paths.size(),
      json_list(files, json_string),
      chain != nullptr ? "null" : json_list(fitted.autoregression()->residuals, outcomes),
      chain != nullptr ? chain_json(*chain) : "null", fmt::join(sites, ","),
      json_list(fitted.comparison.misses, miss_json));
}

}  // namespace pfsddp::report
