// Series drawn from a fitted process, and how they compare with the history.
#pragma once

#include <variant>

#include "fit/autoregression.hpp"
#include "fit/markov_chain.hpp"
#include "fit/statistics.hpp"

namespace pfsddp::fit {

using Process = std::variant<Autoregression, MarkovChain>;

// A synthetic mean or deviation should be within this share of the history's.
inline constexpr double tolerance = 0.05;

enum class Figure { mean, deviation };

enum class Reason {
  invented_water,  // The process itself is within the tolerance, but lifting it to its floor is not.
  no_noise,        // The season has one outcome, or the lags fit it exactly.
  memory,          // The lags carry in a variance that no admissible noise brings to the history's.
  few_states,      // The spread within each state is lost.
  drift,           // The chain visits its states in other shares than the history did.
  near_zero,       // The mean is small beside the deviation, so a slight difference is a large share.
  sampling,        // The process has the right figure, and the synthetic sample misses it by chance.
};

struct Miss {
  int site = 0;
  int season = 0;
  Figure figure = Figure::mean;
  Reason reason = Reason::sampling;
};

struct Comparison {
  Statistics real{};
  Statistics synthetic{};
  int records = 0;   // Synthetic ones, each with the length and the gaps of the history.
  Matrix example{};  // The first path of the first, by site and step, without gaps.
  // By site and season: the share of the values that were below the floor, and the mean amount invented.
  Matrix invented_shares{};
  Matrix invented_means{};
  std::vector<Miss> misses{};

  // Synthetic over real, less 1. A gap if only the real one is 0.
  [[nodiscard]] double error(Figure figure, int site, int season) const;
  [[nodiscard]] double largest_error(Figure figure, int site) const;  // In size, with its sign.
  [[nodiscard]] double invented_share(int site) const;                // The mean over the seasons.
};

Comparison compare_with_history(const Process& process, const History& history,
                                const SeasonalMoments& moments, std::uint64_t seed);

}  // namespace pfsddp::fit
