// The CSV files of a fit. In them, seasons, lags, outcomes, states and stages count from 1.
#include <fmt/format.h>

#include <algorithm>

#include "base/unicode.hpp"
#include "report/csv/cells.hpp"
#include "report/fit/files.hpp"

namespace pfsddp::report {
namespace {

std::string table_name(const std::string& name, std::string_view table) {
  return fmt::format("{}_{}.csv", name, table);
}

std::string sites_table(const fit::Fit& fitted) {
  const fit::Autoregression* model = fitted.autoregression();
  std::string text = model != nullptr ? "site,observations,floor\n" : "site,observations\n";
  for (int site = 0; site < count(fitted.history.sites); ++site) {
    int observations = 0;
    for (const fit::Moments& season : fitted.moments[site]) observations += season.observations;
    text += fmt::format("{},{}{}\n", csv_cell(fitted.history.sites[site]), observations,
                        model != nullptr ? ',' + csv_number(model->sites[site].floor) : "");
  }
  return text;
}

std::string residuals_table(const fit::Autoregression& model, const fit::History& history) {
  const auto [season_column, outcome_column] = residual_key(history);
  std::string text = season_column + ',' + outcome_column;
  for (const std::string& site : history.sites) text += ',' + csv_cell(site);
  for (int season = 0; season < history.period; ++season) {
    for (int outcome = 0; outcome < count(model.residuals[season]); ++outcome) {
      text += fmt::format("\n{},{}", season + 1, outcome + 1);
      for (const double residual : model.residuals[season][outcome]) append_number(text += ',', residual);
    }
  }
  return text + '\n';
}

std::vector<FitFile> process_tables(const fit::Autoregression& model, const fit::Fit& fitted) {
  std::string seasons = "site,season,mean,deviation,noise,order\n";
  std::string coefficients = "site,season,lag,coefficient\n";
  std::string before = "site,lag,value\n";
  for (int site = 0; site < count(model.sites); ++site) {
    const std::string label = csv_cell(fitted.history.sites[site]);
    const fit::SiteProcess& process = model.sites[site];
    for (int season = 0; season < count(process.seasons); ++season) {
      const fit::Regression& regression = process.seasons[season];
      seasons += fmt::format("{},{},{},{:.6g},{:.6g},{}\n", label, season + 1, csv_number(regression.mean),
                             regression.deviation, regression.noise, regression.coefficients.size());
      for (int lag = 1; lag <= count(regression.coefficients); ++lag)
        coefficients += fmt::format("{},{},{},{}\n", label, season + 1, lag,
                                    csv_number(regression.coefficients[lag - 1]));
    }
    for (int lag = 1; lag <= count(process.past); ++lag)
      before += fmt::format("{},{},{}\n", label, lag, csv_number(process.past[lag - 1]));
  }
  return {{"seasons", seasons},
          {"coefficients", coefficients},
          {"before", before},
          {"residuals", residuals_table(model, fitted.history)}};
}

std::vector<FitFile> process_tables(const fit::MarkovChain& chain, const fit::Fit& fitted) {
  std::string states = "season,state,share\n";
  std::string levels = "site,season,state,value\n";
  std::string transitions = "season,from,to,probability\n";
  for (int season = 0; season < count(chain.seasons); ++season) {
    const fit::ChainSeason& own = chain.seasons[season];
    for (int state = 0; state < count(own.shares); ++state) {
      states += fmt::format("{},{},{}\n", season + 1, state + 1, csv_number(own.shares[state]));
      for (int site = 0; site < count(fitted.history.sites); ++site) {
        levels += fmt::format("{},{},{},{}\n", csv_cell(fitted.history.sites[site]), season + 1, state + 1,
                              csv_number(own.levels[state][site]));
      }
    }
    for (int from = 0; from < count(own.transitions); ++from) {
      for (int to = 0; to < count(own.shares); ++to) {
        if (const double probability = own.transitions[from][to]; probability > 0)
          transitions += fmt::format("{},{},{},{}\n", season + 1, from + 1, to + 1, csv_number(probability));
      }
    }
  }
  return {{"states", states}, {"levels", levels}, {"transitions", transitions}};
}

// The cells of the process's own draws, which decide a value only in a gap.
std::string drawn_cells(const fit::Fit& fitted, const fit::Stretch& scenario, int stage) {
  const fit::MarkovChain* chain = fitted.chain();
  if (chain == nullptr) return "0";
  const std::vector<int>& visited = chain->visited[scenario.path];
  const int step = scenario.first_step + stage;
  const fit::Vector& shares = chain->seasons[fit::season_before(step, 0, fitted.history.period)].shares;
  const auto state =
      step >= 0 && step < count(visited) ? visited[step] : std::ranges::max_element(shares) - shares.begin();
  return fmt::format("{},{}", stage > 0 ? 1 : 0, state + 1);
}

// An empty cell in stage 1 would take the model's own first value, so a gap there is written out as `inf`.
std::string scenario_table(const fit::Fit& fitted, const fit::Replay& replay, const std::string& name) {
  const fit::History& history = fitted.history;
  std::string text = "scenario,stage,";
  for (const std::string& site : history.sites)
    text += csv_cell(fmt::format("{}_observed[{}]", name, site)) + ',';
  text += fitted.chain() != nullptr ? fmt::format("{0}_has_past,{0}_state\n", name) : name + "_outcome\n";
  for (const fit::Stretch& scenario : replay.scenarios) {
    const std::string label = csv_cell(scenario.name);
    for (int stage = 0; stage < replay.stages; ++stage) {
      text += fmt::format("{},{},", label, stage + 1);
      for (int site = 0; site < count(history.sites); ++site) {
        const double value = value_at(history.paths[scenario.path], site, scenario.first_step + stage);
        text += !fit::is_gap(value) ? csv_number(value) + ',' : stage == 0 ? "inf," : ",";
      }
      text += drawn_cells(fitted, scenario, stage) + '\n';
    }
  }
  return text;
}

}  // namespace

std::pair<std::string, std::string> residual_key(const fit::History& history) {
  const auto unused = [&](std::string column) {
    while (std::ranges::find(history.sites, column, caseless) != history.sites.end()) column += '_';
    return column;
  };
  return {unused("season"), unused("outcome")};
}

std::vector<FitFile> fit_tables(const fit::Fit& fitted, const std::string& name) {
  std::vector<FitFile> files =
      std::visit([&](const auto& process) { return process_tables(process, fitted); }, fitted.process);
  files.insert(files.begin(), {"sites", sites_table(fitted)});
  files.push_back({"history", scenario_table(fitted, fitted.by_cycle, name)});
  files.push_back({"record", scenario_table(fitted, fitted.whole, name)});
  for (FitFile& file : files) file.name = table_name(name, file.name);
  return files;
}

std::vector<std::string> fit_table_names(const std::string& name) {
  std::vector<std::string> names;
  for (const char* table : {"sites", "seasons", "coefficients", "before", "residuals", "states", "levels",
                            "transitions", "history", "record"})
    names.push_back(table_name(name, table));
  return names;
}

}  // namespace pfsddp::report
