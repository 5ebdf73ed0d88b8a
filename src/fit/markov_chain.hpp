// A Markov chain whose states and transitions change with the season.
#pragma once

#include "base/diagnostic_log.hpp"
#include "fit/history.hpp"
#include "fit/request.hpp"

namespace pfsddp::fit {

struct ChainSeason {
  Matrix levels{};       // By state and site: the mean of the state's observations. Low states come first.
  Vector shares{};       // Of the season's observations, by state. Stage 1 is drawn by these.
  Matrix transitions{};  // From each state of the season before, to each of this one.
};

struct MarkovChain {
  std::vector<ChainSeason> seasons{};
  // By path and step, the state that is nearest to the history. In a gap, the likeliest after the one before.
  std::vector<std::vector<int>> visited{};
};

// The states of a season are the k-means clusters of its observations, with each site in its own deviations.
// A transition's probability is its share of those that were observed from its state; a state from which none
// was observed moves by the next season's shares. Throws Refusal.
MarkovChain fit_markov_chain(const History& history, const SeasonalMoments& moments, const Request& request,
                             DiagnosticLog& log);

}  // namespace pfsddp::fit
