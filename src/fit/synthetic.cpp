#include "fit/synthetic.hpp"

#include <algorithm>

#include "fit/random.hpp"

namespace pfsddp::fit {
namespace {

// The first gives a deviation to about 1%. The second limits the time that many sites or seasons take.
constexpr double wanted_cycles = 20'000;
constexpr double most_values = 3e7;

// Stages that an autoregression runs before a record begins, to forget its start.
constexpr int warm_up = 500;

// Appends the departures of x from its means for further steps, of which the first is in season 0.
void extend(const Autoregression& model, int steps, Random& random, Matrix& departures) {
  const std::size_t period = model.residuals.size();
  for (int step = 0; step < steps; ++step) {
    const Matrix& outcomes = model.residuals[step % period];
    const Vector& residuals = outcomes[random.below(count(outcomes))];
    for (std::size_t site = 0; site < departures.size(); ++site) {
      Vector& series = departures[site];
      double departure = residuals[site];
      auto earlier = series.rbegin();
      for (const double coefficient : model.sites[site].seasons[step % period].coefficients)
        departure += coefficient * *earlier++;
      series.push_back(departure);
    }
  }
}

// The paths of a process, one after the other. Each begins in season 0.
class Generator {
 public:
  Generator(const Process& process, const History& history, std::uint64_t seed)
      : process_(process), sites_(count(history.sites)), period_(history.period), random_(seed, 0) {}

  // By site and step. An autoregression is not yet lifted to its floor.
  Matrix path(int steps) {
    const auto* model = std::get_if<Autoregression>(&process_);
    return model != nullptr ? path_of(*model, steps) : path_of(std::get<MarkovChain>(process_), steps);
  }

 private:
  [[nodiscard]] int whole_cycles(int steps) const { return (steps + period_ - 1) / period_ * period_; }

  Matrix path_of(const Autoregression& model, int steps) {
    if (departures_.empty()) {
      departures_.assign(sites_, Vector(highest_order));
      extend(model, whole_cycles(warm_up), random_, departures_);
    }
    for (int site = 0; site < sites_; ++site) {
      Vector& series = departures_[site];
      series.erase(series.begin(), series.end() - model.sites[site].order());
    }
    extend(model, whole_cycles(steps), random_, departures_);
    Matrix values;
    for (int site = 0; site < sites_; ++site) {
      const auto first = departures_[site].end() - whole_cycles(steps);
      Vector& series = values.emplace_back(first, first + steps);
      for (int step = 0; step < steps; ++step) series[step] += model.sites[site].seasons[step % period_].mean;
    }
    return values;
  }

  Matrix path_of(const MarkovChain& chain, int steps) {
    Matrix values(sites_);
    for (int step = 0, state = 0; step < steps; ++step) {
      const ChainSeason& season = chain.seasons[step % period_];
      state = random_.weighted(step == 0 ? season.shares : season.transitions[state]);
      for (int site = 0; site < sites_; ++site) values[site].push_back(season.levels[state][site]);
    }
    return values;
  }

  const Process& process_;
  int sites_;
  int period_;
  Random random_;
  Matrix departures_;  // From the means, by site and step.
};

// Lifts the values to their floors, and adds up how often and by how much.
void invent_water(const Autoregression& model, Matrix& values, Comparison& comparison) {
  for (int site = 0; site < count(values); ++site) {
    const double floor = model.sites[site].floor;
    for (std::size_t step = 0; step < values[site].size(); ++step) {
      double& value = values[site][step];
      if (value >= floor) continue;
      const std::size_t season = step % model.residuals.size();
      // Residuals are rounded, so the history's own zeros come back a hair off.
      if (floor - value > 1e-8 * model.sites[site].seasons[season].deviation) {
        ++comparison.invented_shares[site][season];
        comparison.invented_means[site][season] += floor - value;
      }
      value = floor;
    }
  }
}

bool is_off(double value, double wanted, double share) {
  return std::abs(value - wanted) > share * std::abs(wanted);
}

Reason reason_in(const Autoregression& model, const Miss& miss, const Moments& real,
                 const Comparison& comparison) {
  const Regression& regression = model.sites[miss.site].seasons[miss.season];
  const double invented = comparison.invented_means[miss.site][miss.season];
  if (miss.figure == Figure::mean) {
    if (invented > tolerance / 2 * std::abs(real.mean)) return Reason::invented_water;
    return std::abs(real.mean) < real.deviation / 2 ? Reason::near_zero : Reason::sampling;
  }
  if (is_off(regression.deviation, real.deviation, tolerance / 2))
    return regression.noise == 0 ? Reason::no_noise : Reason::memory;
  const bool is_narrower = comparison.error(Figure::deviation, miss.site, miss.season) < 0;
  return is_narrower && invented > tolerance / 10 * real.deviation ? Reason::invented_water
                                                                   : Reason::sampling;
}

Reason reason_in(const MarkovChain& chain, const Miss& miss, const Moments& real,
                 const Comparison& comparison) {
  if (miss.figure == Figure::mean) {
    const double difference = comparison.synthetic[miss.site].means[miss.season] - real.mean;
    return std::abs(difference) < tolerance / 2 * real.deviation ? Reason::near_zero : Reason::drift;
  }
  const ChainSeason& season = chain.seasons[miss.season];
  double variance = 0;
  for (int state = 0; state < count(season.shares); ++state)
    variance += season.shares[state] * std::pow(season.levels[state][miss.site] - real.mean, 2);
  return is_off(std::sqrt(variance), real.deviation, tolerance / 2) ? Reason::few_states : Reason::drift;
}

void find_misses(const Process& process, const SeasonalMoments& moments, Comparison& comparison) {
  for (int site = 0; site < count(moments); ++site) {
    for (const Figure figure : {Figure::mean, Figure::deviation}) {
      for (int season = 0; season < count(moments[site]); ++season) {
        if (std::abs(comparison.error(figure, site, season)) <= tolerance) continue;
        Miss& miss = comparison.misses.emplace_back(Miss{site, season, figure});
        miss.reason = std::visit(
            [&](const auto& model) { return reason_in(model, miss, moments[site][season], comparison); },
            process);
      }
    }
  }
}

}  // namespace

double Comparison::error(Figure figure, int site, int season) const {
  const auto member = figure == Figure::mean ? &SiteStatistics::means : &SiteStatistics::deviations;
  const double wanted = (real[site].*member)[season];
  const double reached = (synthetic[site].*member)[season];
  if (wanted == 0) return reached == 0 ? 0 : gap;
  return reached / wanted - 1;
}

double Comparison::largest_error(Figure figure, int site) const {
  double largest = 0;
  for (int season = 0; season < count(real[site].means); ++season) {
    if (const double each = error(figure, site, season); std::abs(each) > std::abs(largest)) largest = each;
  }
  return largest;
}

double Comparison::invented_share(int site) const {
  return moments_of(invented_shares[site]).mean;
}

Comparison compare_with_history(const Process& process, const History& history,
                                const SeasonalMoments& moments, std::uint64_t seed) {
  const int sites = count(history.sites);
  Vector drawn(history.period);  // In one record, by season.
  double steps = 0;
  for (const Path& path : history.paths) {
    for (int step = 0; step < path.steps(); ++step) ++drawn[step % history.period];
    steps += path.steps();
  }
  const double cycles = 1.0 * history.observations / sites / history.period;
  Comparison comparison{
      .records = static_cast<int>(std::ceil(std::min(wanted_cycles / cycles, most_values / (steps * sites)))),
      .invented_shares = Matrix(sites, Vector(history.period)),
      .invented_means = Matrix(sites, Vector(history.period))};
  Tally real(moments);
  real.add(history.paths);
  comparison.real = real.statistics();

  Tally synthetic(moments);
  Generator generator(process, history, seed);
  for (int k = 0; k < comparison.records; ++k) {
    std::vector<Path> record;
    for (const Path& path : history.paths) {
      Matrix values = generator.path(path.steps());
      if (const auto* model = std::get_if<Autoregression>(&process)) invent_water(*model, values, comparison);
      if (comparison.example.empty()) comparison.example = values;
      for (int site = 0; site < sites; ++site) {
        for (int step = 0; step < path.steps(); ++step) {
          if (is_gap(path.values[site][step])) values[site][step] = gap;
        }
      }
      record.push_back({.values = std::move(values)});
    }
    synthetic.add(record);
  }
  comparison.synthetic = synthetic.statistics();
  for (Matrix* sums : {&comparison.invented_shares, &comparison.invented_means}) {
    for (Vector& by_season : *sums) {
      for (int season = 0; season < history.period; ++season)
        by_season[season] /= drawn[season] * comparison.records;
    }
  }
  find_misses(process, moments, comparison);
  return comparison;
}

}  // namespace pfsddp::fit
